/*
 * An input may take models of several types, which make a family. Each type then has code of its own
 * that puts its models to use, and the stage with that input needs to know none of them.
 */
import { modelType, type RecordType } from './ports.js';

/** `members` are the built-in types. Any other type joins by naming the family. */
export function familyType(name: string, members: RecordType[]): RecordType<object> {
  return { ...modelType<object>(name, 1), members };
}

/** Whether an output can feed an input. */
export function fits(given: RecordType, wanted: RecordType): boolean {
  return given.name === wanted.name || given.family === wanted.name;
}

const types = new WeakMap<object, RecordType>();

/** A model is plain data, so whoever makes or reads one of a family notes its type here. */
export function noteType(model: unknown, type: RecordType): void {
  if (type.family && typeof model === 'object' && model !== null) types.set(model, type);
}

export function typeOf(model: object): RecordType | undefined {
  return types.get(model);
}
