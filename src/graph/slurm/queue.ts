import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import {
  hasEnded,
  sbatch,
  scancel,
  squeue,
  TooManyJobs,
  Unavailable,
  type QueuedJob,
} from './commands.js';

const SHORTEST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** How long Slurm may be down, as when its controller restarts. */
const PATIENCE_MS = 10 * 60_000;
/** How often the first listing is tried. If there is no Slurm to talk to, a run should fail soon. */
const FIRST_TRIES = 4;
const HANGUP = 128 + constants.signals.SIGHUP;

/** A run's view of Slurm: one `squeue` serves all its nodes, and the end of the run cancels their jobs. */
export class Queue {
  /** The names of the jobs that the run is waiting for. */
  readonly awaited = new Set<string>();
  private readonly stop = new AbortController();
  private readonly inTurn = pLimit(1);
  private upcoming?: Promise<QueuedJob[]>;
  private lastLook = -Infinity;
  private lastChange = 0;
  private lastWorked = 0;
  private hasWarned = false;
  /** The listings that have failed in a row. */
  private failures = 0;
  /** The most tasks that are submitted at once. It falls when Slurm refuses so many. */
  batchSize = Infinity;

  private constructor(private readonly warn: (message: string) => void) {
    process.on('exit', this.onExit);
  }

  static async open(warn: (message: string) => void): Promise<Queue> {
    for (let tries = 1; ; tries++) {
      try {
        await squeue(new AbortController().signal);
        return new Queue(warn);
      } catch (error) {
        if (!(error instanceof Unavailable) || tries === FIRST_TRIES) throw error;
        await sleep((SHORTEST_PAUSE_MS / 2) * 2 ** tries);
      }
    }
  }

  /** A listing that is made after this call. */
  look(): Promise<QueuedJob[]> {
    return (this.upcoming ??= this.list());
  }

  /** Brings the next listing forward. */
  hurry(): void {
    this.lastChange = this.lastWorked = performance.now();
  }

  /** The job's id, or undefined if Slurm is unavailable. Then the job may exist all the same. */
  async submit(args: string[], tasks: number): Promise<string | undefined> {
    const send = (): Promise<string> =>
      sbatch(args, this.stop.signal).catch((error: unknown) => {
        if (error instanceof TooManyJobs)
          this.batchSize = Math.min(this.batchSize, Math.ceil(tasks / 2));
        throw error;
      });
    const id = await this.inTurn(() => this.patiently(send));
    if (id) this.hurry();
    return id;
  }

  close(): void {
    process.off('exit', this.onExit);
    this.stop.abort();
    for (const name of this.awaited) {
      if (!scancel(name)) this.warn(`jobs may be left. To end them: scancel --name ${name}`);
    }
    this.awaited.clear();
  }

  /** A lost terminal is no wish to stop, so the jobs go on for the next run to find. */
  private readonly onExit = (status: number): void => {
    if (status !== HANGUP) this.close();
  };

  /** The longer nothing has changed, and the more often it has failed, the less often the controller is asked. */
  private get pause(): number {
    const idle = performance.now() - this.lastChange;
    return Math.min(Math.max(idle / 10, SHORTEST_PAUSE_MS * 2 ** this.failures), LONGEST_PAUSE_MS);
  }

  private async list(): Promise<QueuedJob[]> {
    const { signal } = this.stop;
    do await sleep(SHORTEST_PAUSE_MS / 10);
    while (!signal.aborted && performance.now() < this.lastLook + this.pause);
    this.upcoming = undefined;
    this.lastLook = performance.now();
    signal.throwIfAborted();
    const jobs = await this.patiently(() => squeue(signal));
    this.failures = jobs ? 0 : this.failures + 1;
    if (!jobs) return this.look();
    // At a limit on submitted jobs, it is worth waiting as long as any of them is left.
    if (!jobs.every(hasEnded)) this.lastWorked = performance.now();
    return jobs;
  }

  private async patiently<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const isPassing = performance.now() - this.lastWorked < PATIENCE_MS;
      if (!(error instanceof Unavailable && isPassing)) throw error;
      if (!this.hasWarned) this.warn(`${error.problem.cause}. It will be asked again`);
      this.hasWarned = true;
      return undefined;
    }
  }
}
