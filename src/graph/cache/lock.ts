import { existsSync, mkdirSync } from 'node:fs';
import { open, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { errorCode } from '../../errors.js';

const BEAT_MS = 1000;
/** A lock that is seen to stand still for this long belongs to a dead run. */
const SILENCE_MS = 4000;
/** One that looks this old is taken at once: hosts' clocks differ by less. */
const ANCIENT_MS = 3600 * 1000;
const POLL_MS = 100;

/** Opening makes an NFS client ask the server, where `stat` may answer from its cache. */
async function lastBeat(folder: string): Promise<number | undefined> {
  const handle = await open(folder).catch(() => undefined);
  const status = await handle?.stat().catch(() => undefined);
  await handle?.close();
  return status?.mtimeMs;
}

/**
 * Waits for a lock, and returns the function that releases it. A lock is a folder that its holder
 * keeps touching, so it needs no process ids, no file locks and no agreement on the exact time.
 */
export async function takeLock(path: string, onWait: () => void): Promise<() => Promise<void>> {
  mkdirSync(dirname(path), { recursive: true });
  const options = {
    lockfilePath: `${path}.lock`,
    realpath: false,
    stale: ANCIENT_MS,
    update: BEAT_MS,
    onCompromised: (): void => undefined,
  };
  let seen: { beat?: number; at: number } | undefined;
  for (;;) {
    try {
      const release = await lock(path, options);
      return () => release().catch(() => undefined);
    } catch (error) {
      // ENOENT: another run took the same dead lock in the same moment.
      const isTaken = errorCode(error) === 'ENOENT' && existsSync(dirname(path));
      if (errorCode(error) !== 'ELOCKED' && !isTaken) throw error;
    }
    if (!seen) onWait();
    const beat = await lastBeat(options.lockfilePath);
    if (!seen || beat !== seen.beat) seen = { beat, at: performance.now() };
    else if (performance.now() - seen.at > SILENCE_MS) {
      await rmdir(options.lockfilePath).catch((error: unknown) => {
        if (errorCode(error) !== 'ENOENT') throw error;
      });
    }
    await sleep(POLL_MS);
  }
}
