import { InputError, UsageError, type Place, type Problem } from '../../errors.js';

/** The depth of what was given on the command line, which is nearer to the user than any file. */
export const OPTION = -1;

/** A value, and where the user wrote it. */
export interface Located<T = unknown> {
  value: T;
  place: Place;
  /** The folder that a path in the value is relative to. */
  base: string;
  /** From the command line: `$` in it is only a character. */
  literal?: boolean;
  /** How many includes lie between the user and its file. An option has `OPTION`. */
  depth?: number;
  /** The value that it was made from, if that is nearer to the user. A mistake is blamed on that one. */
  cause?: Located;
}

/** A name, and the value given to it. */
export interface Setting {
  name: Located<string>;
  value: Located;
}

/** What an option of the command line gave. */
export function fromOption<T>(option: string, value: T): Located<T> {
  return { value, place: { file: option }, base: process.cwd(), literal: true, depth: OPTION };
}

/** The result of working with some values, blamed on whichever of them is nearest to the user. */
export function madeFrom<T extends Located>(result: T, ...parts: Located[]): T {
  let nearest: Located = result.cause ?? result;
  for (const part of parts) {
    const candidate = part.cause ?? part;
    if ((candidate.depth ?? 0) < (nearest.depth ?? 0)) nearest = candidate;
  }
  return nearest === (result.cause ?? result) ? result : { ...result, cause: nearest };
}

export function errorAt(
  at: Pick<Located, 'place' | 'depth' | 'cause'>,
  problem: Problem,
): InputError {
  const { place, depth } = at.cause ?? at;
  return new (depth === OPTION ? UsageError : InputError)({
    ...place,
    cause: problem.cause,
    cure: problem.cure,
  });
}
