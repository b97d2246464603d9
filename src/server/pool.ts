import { Piscina } from 'piscina';
import type { Translator } from '../model/translator.js';
import type { InputOf, Job, Kind, Outcome, ResultOf } from './jobs.js';
import { Refusal } from './refusal.js';

/** Texts that wait together are translated together, up to this many characters, which spreads the cost of starting the steps. */
const JOINT_CHARACTERS = 1500;

interface Waiting extends Job {
  resolve: (result: never) => void;
  reject: (error: unknown) => void;
  /** It was in a batch that failed, and the fault may be its own. */
  isAlone?: boolean;
}

function sizeOf({ input }: Job): number {
  return (input as string[]).reduce((sum, text) => sum + text.length + 1, 0);
}

/** The threads that translate. Each has all the models, whose arrays they share. */
export class Pool {
  private readonly threads: Piscina<Job, Outcome>;
  private readonly waiting: Waiting[] = [];
  private busy = 0;
  private admitted = 0;

  constructor(
    models: readonly Translator[],
    private readonly count: number,
    private readonly longestQueue: number,
  ) {
    this.threads = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: count,
      maxThreads: count,
      workerData: models.map(({ shared }) => shared),
      recordTiming: false,
      atomics: 'disabled',
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
    });
  }

  /** Returns once the threads have opened the models. */
  async start(): Promise<void> {
    const failed = new Promise((_, reject) => this.threads.on('error', reject));
    const started = Array.from({ length: this.count }, () => this.run('texts', 0, []));
    await Promise.race([Promise.all(started), failed]);
  }

  /** Does a request's work, unless too many requests are waiting already. */
  async admit<T>(work: () => Promise<T>): Promise<T> {
    if (this.admitted >= this.count + this.longestQueue)
      throw new Refusal(
        429,
        `The queue is full: ${this.longestQueue} requests are waiting. Try again shortly.`,
      );
    this.admitted++;
    try {
      return await work();
    } finally {
      this.admitted--;
    }
  }

  run<K extends Kind>(kind: K, model: number, input: InputOf<K>): Promise<ResultOf<K>> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ kind, model, input, resolve, reject });
      this.dispatch();
    });
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }

  private dispatch(): void {
    while (this.busy < this.count && this.waiting.length > 0) {
      this.busy++;
      void this.send(this.nextBatch()).finally(() => {
        this.busy--;
        this.dispatch();
      });
    }
  }

  private nextBatch(): Waiting[] {
    const { waiting } = this;
    const fits = (job: Waiting): boolean =>
      job.kind === 'texts' && job.model === waiting[0].model && !job.isAlone;
    let [length, size] = [0, 0];
    while (
      length < waiting.length &&
      fits(waiting[length]) &&
      (size += sizeOf(waiting[length])) <= JOINT_CHARACTERS
    )
      length++;
    return waiting.splice(0, Math.max(1, length));
  }

  private async send(batch: readonly Waiting[]): Promise<void> {
    const [{ kind, model, input, resolve, reject }] = batch;
    try {
      const joint = batch.length > 1 ? batch.flatMap((job) => job.input as string[]) : input;
      const outcome = await this.threads.run({ kind, model, input: joint });
      if ('refusal' in outcome) throw new Refusal(400, outcome.refusal);
      if (batch.length === 1) return resolve(outcome.result as never);
      for (const job of batch)
        job.resolve(
          (outcome.result as string[]).splice(0, (job.input as string[]).length) as never,
        );
    } catch (error) {
      if (batch.length === 1) reject(error);
      else this.waiting.unshift(...batch.map((job) => ({ ...job, isAlone: true })));
    }
  }
}
