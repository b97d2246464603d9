/**
 * Every shard runs the stage's operator over the whole input, and does every n-th of the calls that
 * it spawns. Then the operator runs once more, and gets the stored results. So models and arguments
 * are never copied, and the output is that of a local run, whatever the stage.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { concatWith, connect, defer, ignoreElements, takeUntil, type OperatorFunction } from 'rxjs';
import { sha256 } from '../cache/fingerprint.js';
import { readBatches } from '../cache/record-reader.js';
import { drive } from '../run/drive.js';
import { backlogFor, openSideInputs, withFileName, type Host, type Job } from '../run/execute.js';
import type { Runtime } from '../runtime.js';
import { loadStage } from '../stage-module.js';
import { shardReader, ShardWriter } from './shard-store.js';

/** Arrays in shared memory hold the models, which are too large to hash for each call. A field `keptAs` is another in every job. */
function summarize(key: string, value: unknown): unknown {
  if (key === 'keptAs') return undefined;
  if (value instanceof Map || value instanceof Set) return [...value];
  if (typeof value === 'bigint') return String(value);
  if (!ArrayBuffer.isView(value)) return value;
  if (value.buffer instanceof SharedArrayBuffer) return [value.byteOffset, value.byteLength];
  return sha256(value as Uint8Array);
}

/** A stored result only answers the call with the same place in the order, task and arguments. */
function nameOf(ordinal: number, task: string, args: unknown[]): string {
  return `${ordinal} ${task} ${sha256(JSON.stringify(args, summarize))}`;
}

/** Does one shard's calls, and stores their results in the job's folder. Returns their number. */
export async function runShard(
  { module, params, inputs, folder }: Job,
  host: Host,
  index: number,
  count: number,
): Promise<number> {
  const stage = await loadStage(module);
  const { definition } = stage;
  const writer = new ShardWriter(folder);
  const backlog = backlogFor(host.threads);
  const started: Promise<void>[] = [];
  let calls = 0;

  const spawn: Runtime['spawn'] = (url, task, ...args) => {
    const ordinal = calls++;
    if (ordinal % count === index) {
      const name = nameOf(ordinal, task.name, args);
      const work = host.spawn(url, task, ...args).then((result) => writer.add(name, result));
      started.push(backlog.track(work));
    }
    // The operator gets no answer, not even to our own calls, so that all shards see the same calls.
    return new Promise(() => undefined);
  };
  async function settled(): Promise<void> {
    for (let seen = -1; seen < calls; await nextTurn()) {
      seen = calls;
      await Promise.all(started);
    }
  }

  try {
    const operator = stage(params, await openSideInputs(definition, inputs), { spawn });
    const untilSettled: OperatorFunction<unknown, unknown> = connect((input) =>
      input.pipe(operator, takeUntil(input.pipe(ignoreElements(), concatWith(defer(settled))))),
    );
    const batches = readBatches(inputs[definition.input.name][0], definition.input.type);
    await drive(batches, untilSettled, { write: () => undefined }, backlog);
    await settled();
  } catch (error) {
    throw withFileName(error, definition, inputs);
  }
  return writer.close();
}

/** Answers calls from finished shards. Those that no shard has, such as a second round, go to `spawn`. */
export function replay(
  shards: readonly string[],
  spawn: Runtime['spawn'],
): { spawn: Runtime['spawn']; counts: { stored: number; made: number } } {
  const find = shardReader(shards);
  const counts = { stored: 0, made: 0 };
  return {
    counts,
    spawn<A extends unknown[], R>(url: string, task: (...args: A) => R, ...args: A): Promise<R> {
      const found = find(nameOf(counts.stored + counts.made, task.name, args));
      counts[found ? 'stored' : 'made']++;
      return found ? Promise.resolve(found.result as R) : spawn(url, task, ...args);
    },
  };
}
