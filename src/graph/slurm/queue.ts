import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { hasEnded, sbatch, scancel, squeue, Unavailable, type QueuedJob } from './commands.js';

const SHORTEST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** How long Slurm may be down, as when its controller restarts. */
const PATIENCE_MS = 10 * 60_000;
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

  private constructor(private readonly warn: (message: string) => void) {
    process.on('exit', this.onExit);
  }

  /** Fails at once if there is no Slurm to talk to. */
  static async open(warn: (message: string) => void): Promise<Queue> {
    await squeue(new AbortController().signal);
    return new Queue(warn);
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
  async submit(args: string[]): Promise<string | undefined> {
    const id = await this.inTurn(() => this.patiently(() => sbatch(args, this.stop.signal)));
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

  /** The longer nothing has changed, the less often the controller is asked. */
  private get pause(): number {
    const idle = performance.now() - this.lastChange;
    return Math.min(Math.max(idle / 10, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
  }

  private async list(): Promise<QueuedJob[]> {
    const { signal } = this.stop;
    do await sleep(SHORTEST_PAUSE_MS / 10);
    while (!signal.aborted && performance.now() < this.lastLook + this.pause);
    this.upcoming = undefined;
    this.lastLook = performance.now();
    signal.throwIfAborted();
    const jobs = await this.patiently(() => squeue(signal));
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
