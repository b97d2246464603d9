import { renameSync } from 'node:fs';
import { errorCode } from '../errors.js';

/** What Windows says while a virus scanner, an indexer or a reader has a file open. Network drives do so too. */
const BUSY = ['EBUSY', 'EPERM', 'EACCES'];
const PATIENCE_MS = process.platform === 'win32' ? 30_000 : 2000;

/** Renames a file or a folder, and tries again while it is busy. `isInVain` may say that waiting will not help. */
export function rename(from: string, to: string, isInVain = (): boolean => false): void {
  for (let [waited, pause] = [0, 10]; ; waited += pause, pause = Math.min(2 * pause, 500)) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!BUSY.includes(errorCode(error) ?? '') || waited >= PATIENCE_MS || isInVain())
        throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}
