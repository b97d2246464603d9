import type { OperatorFunction } from 'rxjs';
import { temporaryScratch, type Scratch } from '../graph/cache/scratch.js';
import { parseAssignment } from '../graph/pipeline/assignment.js';
import { checkParams } from '../graph/pipeline/params.js';
import { drive } from '../graph/run/drive.js';
import { backlogFor } from '../graph/run/execute.js';
import { Threads, type Budget } from '../graph/run/threads.js';
import type { Runtime } from '../graph/runtime.js';
import { paramsSchema, type Stage } from '../graph/stage.js';
import { LineWriter, tell } from './output.js';

/** A stage's params from the texts given with `--set`. */
export function paramsFrom(
  stage: Stage,
  assignments: readonly string[] = [],
): Record<string, unknown> {
  const defaults = paramsSchema(stage.definition).safeParse({}).data ?? {};
  const settings = assignments.map((text) => parseAssignment(text, (name) => defaults[name]));
  return checkParams(stage, settings, { place: {} });
}

/** Runs an operator outside any pipeline, with threads and backpressure, and prints what it gives. */
export async function runFilter<In, Out>(
  batches: AsyncIterable<In[]>,
  operatorWith: (runtime: Partial<Runtime>) => OperatorFunction<In, Out>,
  render: (record: Out) => Iterable<string>,
  budget: Budget,
  /** The module whose tasks it will spawn, if that is known. */
  tasks?: string,
): Promise<void> {
  const threads = new Threads(budget);
  if (tasks) threads.prepare(tasks);
  const backlog = backlogFor(threads.count);
  let scratch: Scratch | undefined;
  const writer = new LineWriter();
  const write = (record: Out): void => {
    for (const line of render(record)) writer.write(line);
  };
  try {
    const operator = operatorWith({
      note: tell,
      spawn: (module, task, ...args) => backlog.track(threads.spawn(module, task, ...args)),
      track: backlog.track,
      memory: budget.memory,
      scratch: () => (scratch ??= temporaryScratch()).make(),
    });
    await drive(batches, operator, { write, drained: () => writer.drained() }, backlog);
  } finally {
    await writer.drained();
    await threads.close();
  }
}
