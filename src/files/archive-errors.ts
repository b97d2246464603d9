import { errorMessage, InputError } from '../errors.js';
import { LIMITS } from '../limits.js';

export function checkRatio(packed: number, unpacked: number): void {
  if (unpacked <= Math.max(LIMITS.unpackFreely, LIMITS.unpackRatio * packed)) return;
  throw new InputError({
    cause: `this file unpacks to over ${LIMITS.unpackRatio} times its size, which no real text does`,
    cure: 'If you trust it, unpack it yourself.',
  });
}

export function unsupported(cause: string): InputError {
  return new InputError({ cause, cure: 'Unpack it yourself.' });
}

export function damaged(kind: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError({
    cause: `this ${kind} file is damaged or cut short (${errorMessage(error)})`,
    cure: 'Copy or download it again.',
  });
}
