import { InputError } from '../errors.js';

/**
 * Reads a side stream in step with the main one: the function returned gives the record with an
 * id. Ids never fall in either, and the side stream may have lines that the main one lacks. The
 * sentences of one line share its id. They get that id's records in turn, or all get its only one.
 */
export function joinById<T extends { id: number }>(
  records: Iterable<T>,
  port: string,
): (id: number) => T {
  const iterator = records[Symbol.iterator]();
  let given: T | undefined;
  let waiting: IteratorResult<T> | undefined;
  return (id) => {
    while (!(waiting ??= iterator.next()).done && waiting.value.id <= id) {
      const record: T = waiting.value;
      waiting = undefined;
      if (record.id === id) return (given = record);
    }
    if (given?.id === id) return given;
    throw new InputError({
      cause: `the input \`${port}\` has no sentence ${id}`,
      cure: 'Make both inputs from the same text, with their ids in rising order.',
    });
  };
}
