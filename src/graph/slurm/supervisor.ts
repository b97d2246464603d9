import { existsSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { removeTree } from '../cache/scratch.js';
import type { RunListener } from '../run/scheduler.js';
import { hasEnded, scancel, type QueuedJob } from './commands.js';
import type { Queue } from './queue.js';
import { familyOf, jobName, submissionOf, type Step } from './submission.js';

const DEFAULT_RETRIES = 2;
/** How long an NFS client may go on denying a file that another host has made. */
const VISIBLE_AFTER_MS = 65_000;

const CURES: Record<string, string> = {
  TIMEOUT: 'Give the node more `time`. ',
  OUT_OF_MEMORY: 'Give the node more `memory`. ',
  COMPLETED: 'Put the cache on a file system that all hosts share. ',
};

interface Task {
  index: number;
  failures: number;
  /** The job that is at work on it, and since when that has looked finished. */
  job?: { id: string; endedAt?: number };
}

function taskOf({ id }: QueuedJob): number {
  return Number(id.split('_').at(1) ?? 0);
}

/**
 * Sees one step through. What is done is read from the files, and what is under way from Slurm, so
 * a new driver needs nothing from a dead one.
 */
export class Supervisor {
  private readonly name: string;
  private readonly tasks: Task[];

  constructor(
    private readonly step: Step,
    private readonly queue: Queue,
    private readonly listener: RunListener,
  ) {
    this.name = jobName(step);
    const length = step.part === 'shard' ? step.shards : 1;
    this.tasks = Array.from({ length }, (_, index) => ({ index, failures: 0 }));
  }

  async finish(): Promise<void> {
    const { step, queue, name, tasks } = this;
    const unfinished = (): Task[] => tasks.filter(({ index }) => !step.isDone(index));
    const kept = tasks.length - unfinished().length;
    if (kept > 0 && step.part === 'shard') this.tell(`${kept} of ${tasks.length} shards are done`);
    if (kept === tasks.length) return;
    queue.awaited.add(name);
    queue.hurry();
    let listing = await queue.look();
    this.cancelOutdated(listing);
    for (let open = unfinished(); open.length > 0; open = unfinished()) {
      const jobs = listing.filter((job) => job.name === name);
      this.adopt(open, jobs);
      this.noteFailures(open, jobs);
      await this.submit(open.filter(({ job }) => !job).slice(0, queue.batchSize));
      this.report(open, jobs);
      listing = await queue.look();
    }
    // The entry may have come from elsewhere, and then a job that still waits is of no use.
    if (listing.some((job) => job.name === name && job.state === 'PENDING')) scancel(name);
    queue.awaited.delete(name);
  }

  private tell(message: string): void {
    this.listener.told(this.step.node, message);
  }

  /** An earlier driver may have cut the node into another number of shards. */
  private cancelOutdated(listing: readonly QueuedJob[]): void {
    const family = familyOf(this.step);
    const current = (['shard', 'node'] as const).map((part) => jobName({ ...this.step, part }));
    const names = listing.filter((job) => !hasEnded(job)).map(({ name }) => name);
    for (const name of new Set(names))
      if (name.startsWith(family) && !current.includes(name)) scancel(name);
  }

  private adopt(open: readonly Task[], jobs: readonly QueuedJob[]): void {
    const live = jobs.filter((job) => !hasEnded(job) && job.state !== 'COMPLETING');
    const adopted = open.flatMap((task) => {
      const id = task.job ? undefined : live.find((job) => taskOf(job) === task.index)?.id;
      if (id) task.job = { id };
      return id ?? [];
    });
    if (adopted.length > 0) this.tell(`adopted job ${adopted.join(', ')}`);
  }

  /** Frees the tasks whose jobs have ended with no result, or throws if one has had its tries. */
  private noteFailures(open: readonly Task[], jobs: readonly QueuedJob[]): void {
    const { node, folder, resources } = this.step;
    const { retries = DEFAULT_RETRIES } = resources;
    for (const task of open) {
      if (!task.job) continue;
      const { id } = task.job;
      const job = jobs.find((listed) => listed.id === id);
      if (job && !hasEnded(job)) continue;
      const problem = folder.problemOf(id);
      if (problem) throw new InputError(problem);
      const log = folder.logOf(id);
      const mayHaveWorked = job ? job.state === 'COMPLETED' : existsSync(log);
      task.job.endedAt ??= performance.now();
      if (mayHaveWorked && performance.now() - task.job.endedAt < VISIBLE_AFTER_MS) continue;

      task.job = undefined;
      removeTree(folder.workOf(id));
      const state = job?.state ?? 'GONE';
      const failure = `job ${id} gave no result (${state}) on try ${++task.failures} of ${retries + 1}`;
      const tail = folder.tailOf(id).map((line) => `\n  | ${line}`);
      if (task.failures <= retries) {
        this.listener.warned(`${node.id}: ${failure}${tail.join('')}`);
        continue;
      }
      const whereToLook = existsSync(log)
        ? `The whole log is ${log}`
        : 'It left no log. Check that all hosts can write to the cache, under the same path.';
      throw new InputError({
        cause: failure + tail.join(''),
        cure: (CURES[state] ?? '') + whereToLook,
      });
    }
  }

  private async submit(idle: readonly Task[]): Promise<void> {
    if (idle.length === 0) return;
    const { step } = this;
    const indices = idle.map(({ index }) => index);
    const id = await this.queue.submit(submissionOf(step, indices), indices.length);
    if (!id) return;
    const isArray = step.part === 'shard';
    for (const task of idle) task.job = { id: isArray ? `${id}_${task.index}` : id };
    if (isArray) this.tell(`submitted array ${id}, for ${idle.length} of ${step.shards} shards`);
    else this.tell(`submitted job ${id}${step.shards > 0 ? ', which joins the shards' : ''}`);
  }

  private report(open: readonly Task[], jobs: readonly QueuedJob[]): void {
    const { step, tasks } = this;
    const ids = new Set(open.map(({ job }) => job?.id));
    const states = jobs
      .filter(({ id }) => ids.has(id))
      .map(({ state, reason }) =>
        state === 'PENDING' ? `pending (${reason})` : state.toLowerCase(),
      );
    const done =
      step.part === 'shard' ? [`${tasks.length - open.length}/${tasks.length} shards`] : [];
    this.listener.queued(step.node, [...done, ...new Set(states)].join(', ') || 'submitted');
  }
}
