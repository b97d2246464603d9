import {
  bufferCount,
  concatAll,
  concatMap,
  concatWith,
  defer,
  map,
  Observable,
  pipe,
  reduce,
  type OperatorFunction,
} from 'rxjs';
import { InputError } from '../../errors.js';
import { LineDecoder, type Line } from '../../formats/lines.js';
import { joinById } from '../../graph/join.js';
import type { Pair, Sentence } from './records.js';

/** The bytes of another tool's model or n-best list, to lines. */
export function lines(): OperatorFunction<Uint8Array | string, Line> {
  const decoder = new LineDecoder({ asWritten: true });
  return pipe(
    concatMap((chunk) => decoder.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk)),
    concatWith(defer(() => decoder.end())),
  );
}

/** Hands every record to `add`, and at the end emits what `finish` makes of them. */
export function train<In, Out>(
  add: (record: In) => void,
  finish: (count: number) => Out,
): OperatorFunction<In, Out> {
  return pipe(
    reduce((count: number, record: In) => {
      add(record);
      return count + 1;
    }, 0),
    map((count) => {
      if (count > 0) return finish(count);
      throw new InputError({
        cause: 'there is nothing to learn from: the input has no sentences',
        cure: 'Check that the corpus is not empty, and what cleaning dropped.',
      });
    }),
  );
}

/** The records that `work` gives, as it gives them. */
export function produce<T>(work: (give: (record: T) => void) => Promise<void>): Observable<T> {
  return new Observable((subscriber) => {
    work((record) => subscriber.next(record)).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

/** Starts `work` on each batch as soon as it is full, and emits the results in order. */
export function inBatches<In, Out>(
  size: number,
  work: (batch: In[]) => Promise<Out[]>,
): OperatorFunction<In, Out> {
  return pipe(bufferCount(size), map(work), concatAll(), concatAll());
}

export function targetOf<T>({ id, target }: { id: Sentence['id']; target?: T }): T {
  if (target !== undefined) return target;
  throw new InputError({
    cause: `sentence ${id} has no target side`,
    cure: 'Give a parallel corpus: a source, a tab and a target on each line.',
  });
}

/** The function that gives a sentence's references from all the sets, read in step with it. */
export function referenceReader(sets: readonly Iterable<Pair>[]): (id: number) => string[] {
  const readers = sets.map((pairs) => joinById(pairs, 'references'));
  return (id) =>
    readers.flatMap((read) => {
      const pair = read(id);
      return [targetOf(pair), ...(pair.others ?? [])];
    });
}

export function noReferences(): InputError {
  return new InputError({
    cause: 'there are no references: the set is empty, or all its targets are',
    cure: 'Give dev and test sets with both sides. For text without references, use `ctxsmt translate`.',
  });
}
