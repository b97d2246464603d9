import { InputError } from '../errors.js';

/**
 * Reads a side stream in step with the main one: the function returned gives the record with an
 * id. Ids rise in both, and the side stream may have sentences that the main one lacks.
 */
export function joinById<T extends { id: number }>(
  records: Iterable<T>,
  port: string,
): (id: number) => T {
  const iterator = records[Symbol.iterator]();
  return (id) => {
    for (let next = iterator.next(); !next.done && next.value.id <= id; next = iterator.next()) {
      if (next.value.id === id) return next.value;
    }
    throw new InputError({
      cause: `the input \`${port}\` has no sentence ${id}`,
      cure: 'Make both inputs from the same text, with their ids in rising order.',
    });
  };
}
