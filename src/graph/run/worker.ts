import { parentPort, threadId } from 'node:worker_threads';
import { workerData } from 'piscina';
import { errorCode, errorMessage, InputError, type Problem } from '../../errors.js';
import { plainRuntime } from '../runtime.js';
import { importModule } from '../stage-module.js';
import { execute, type Job } from './execute.js';
import { collectGarbageNear, collectIfGrown } from './memory.js';
import { now, type Timing } from './timeline.js';

collectGarbageNear(workerData as number);

/** Each report wakes the main thread, so they come no more often than this. */
const REPORT_MS = 100;

/** A whole node, one call that a parallel stage has spawned, or a module to load. */
export type Request =
  | { job: Job; ticket: number }
  | { module: string; task: string; args: unknown[] }
  | { module?: string };

/** An error loses its class and fields between threads, so it travels as data. */
type Answer =
  | { result: unknown }
  | { problem: Problem }
  | { failure: { message: string; code?: string; stack?: string } };

export type Reply = Answer & { timing: Timing };

export interface ProgressMessage {
  ticket: number;
  progress: [done: number, total: number, unit: string];
}

async function perform(request: Request): Promise<unknown> {
  if ('job' in request) {
    let reported = -Infinity;
    return execute(request.job, {
      threads: 1,
      spawn: (module, task, ...args) => plainRuntime.spawn(module, task, ...args),
      progress(...progress) {
        if (now() - reported < REPORT_MS && progress[0] < progress[1]) return;
        reported = now();
        parentPort?.postMessage({ ticket: request.ticket, progress } satisfies ProgressMessage);
      },
    });
  }
  const exported = request.module ? await importModule(request.module) : {};
  if (!('task' in request)) return undefined;
  // In the prebuilt script, a function has another name than it is exported under.
  const named = (value: unknown): boolean =>
    typeof value === 'function' && value.name === request.task;
  const task = [exported[request.task], ...Object.values(exported)].find(named);
  if (typeof task !== 'function')
    throw new Error(`${request.module} must export \`${request.task}\` to spawn it`);
  return (task as (...args: unknown[]) => unknown)(...request.args);
}

async function answer(request: Request): Promise<Answer> {
  try {
    return { result: await perform(request) };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.problem };
    return {
      failure: {
        message: errorMessage(error),
        code: errorCode(error),
        stack: (error as Error | undefined)?.stack,
      },
    };
  }
}

export default async function serve(request: Request): Promise<Reply> {
  const start = now();
  // A thread that goes from one long task to the next has no turn for its timer.
  collectIfGrown();
  return { ...(await answer(request)), timing: [threadId, start, now()] };
}
