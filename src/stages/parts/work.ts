import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Spawn } from '../../collections/spawn.js';
import type { Allowance } from '../../collections/spool.js';
import type { Runtime } from '../../graph/runtime.js';

/** Spawns the tasks that a stage's module exports. */
export function spawner(runtime: Pick<Runtime, 'spawn'>, module: string): Spawn {
  return (task, ...args) => runtime.spawn(module, task, ...args);
}

/** Holding more than this saves no time, since a file that was just written is in the system's cache. */
const MOST_HELD = 2 ** 28;

/** An eighth of a node's memory is for what could lie on disk. The rest is for the model that it builds. */
export function allowanceOf(runtime: Pick<Runtime, 'memory' | 'scratch'>): Allowance {
  const bytes = runtime.memory === Infinity ? Infinity : Math.min(runtime.memory / 8, MOST_HELD);
  return { bytes, folder: () => runtime.scratch() };
}

const TURN = 256;

/**
 * The records, a batch at a time. A parallel stage's operator runs on the main thread, and this lets
 * signals and other nodes in between.
 */
export async function* inTurns<T>(records: Iterable<T>): AsyncGenerator<T[]> {
  let batch: T[] = [];
  for (const record of records) {
    if (batch.push(record) < TURN) continue;
    yield batch;
    batch = [];
    await nextTurn();
  }
  yield batch;
}
