import { setImmediate as nextTurn } from 'node:timers/promises';
import { noop, Subject, tap, type OperatorFunction } from 'rxjs';

/** The unfinished work that an operator has started, oldest first. */
export class Backlog {
  private readonly pending: Promise<void>[] = [];

  constructor(private readonly limit: number) {}

  get isFull(): boolean {
    return this.pending.length >= this.limit;
  }

  readonly track = <R>(work: Promise<R>): Promise<R> => {
    // Its failure reaches the operator through `work` itself. So does its result, which would take up memory here.
    this.pending.push(work.then(noop, noop));
    return work;
  };

  /** Waits for the oldest work, not for any: results leave in order, so the newer ones would pile up. */
  async shrink(): Promise<void> {
    while (this.isFull) await this.pending.shift();
  }
}

export interface Sink<T> {
  write(record: T): void;
  /** Resolves when the sink can take more. */
  drained?(): Promise<void>;
}

/**
 * Runs an operator with backpressure, which RxJS lacks: the next batch is only pulled when the sink
 * has drained, and the next record only pushed when the backlog has room.
 */
export async function drive<In, Out>(
  batches: Iterable<In[]> | AsyncIterable<In[]>,
  operator: OperatorFunction<In, Out>,
  sink: Sink<Out>,
  backlog: Backlog,
): Promise<void> {
  const input = new Subject<In>();
  const state = { ended: false };
  const finished = input
    .pipe(
      operator,
      tap({ next: (record) => sink.write(record), finalize: () => (state.ended = true) }),
    )
    .forEach(() => undefined);
  // It is awaited below; a failure before then must not count as unhandled.
  finished.catch(noop);
  for await (const batch of batches) {
    for (const record of batch) {
      input.next(record);
      if (backlog.isFull) await backlog.shrink();
    }
    await nextTurn();
    await sink.drained?.();
    if (state.ended) break;
  }
  input.complete();
  await finished;
}
