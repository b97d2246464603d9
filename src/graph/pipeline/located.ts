import { InputError, UsageError, type Place, type Problem } from '../../errors.js';

/** A value, and where the user wrote it. */
export interface Located<T = unknown> {
  value: T;
  place: Place;
  /** The folder that a path in the value is relative to. */
  base: string;
  /** From the command line: `$` in it is only a character. */
  literal?: boolean;
}

export function errorAt(
  { place, literal }: Pick<Located, 'place' | 'literal'>,
  problem: Problem,
): InputError {
  return new (literal && !place.line ? UsageError : InputError)({
    ...place,
    cause: problem.cause,
    cure: problem.cure,
  });
}
