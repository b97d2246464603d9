/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

export interface Problem extends Place {
  /** What is wrong. */
  cause: string;
  /** What the user can do about it. */
  cure?: string;
  /** The input port that was being read: stages never see paths, so the engine fills in `file`. */
  port?: string;
  /** Where that port reads a folder: the name of the file in it. */
  member?: string;
}

/** A failure that the user can mend. Commands print its message and no stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(readonly problem: Problem) {
    super(describe(problem));
  }
}

/** The command itself was called wrongly: exit status 2 rather than 1. */
export class UsageError extends InputError {
  override readonly name = 'UsageError';
}

function describe({ file, line, column, cause, cure }: Problem): string {
  const parts = [file, line && (file ? line : `line ${line}`), column].filter(Boolean);
  return `${parts.length > 0 ? `${parts.join(':')}: ` : ''}${cause}${cure ? `\n  ${cure}` : ''}`;
}

/** For a `catch` that knows where it was reading: an `InputError` gets that place, and any other error stays as it is. */
export function withPlace(error: unknown, place: Omit<Problem, 'cause' | 'cure'>): unknown {
  return error instanceof InputError ? new InputError({ ...error.problem, ...place }) : error;
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
