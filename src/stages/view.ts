import { encodeModel, inline } from '../graph/cache/model-codec.js';
import type { RecordType } from '../graph/ports.js';

/** Other ways to show a record than as it is stored. */
export interface View<T = unknown> {
  /** A model as readable records. */
  unfold?: (record: T) => Iterable<object>;
  /** Lines in the field's usual format. */
  text?: (record: T) => Iterable<string>;
}

export function view<T>({ name }: RecordType<T>, ways: View<T>): [string, View] {
  return [name, ways as View];
}

/** A small model's text is its stored form, which a later run takes as an input file. */
export function stored<T>(type: RecordType<T>): Pick<View<T>, 'text'> {
  return { text: (model) => [encodeModel(type, model, inline)] };
}
