import { bufferCount, concatAll, map, Observable, pipe, type OperatorFunction } from 'rxjs';

/** The records that `work` gives, as it gives them. */
export function produce<T>(work: (give: (record: T) => void) => Promise<void>): Observable<T> {
  return new Observable((subscriber) => {
    work((record) => subscriber.next(record)).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

/** Starts `work` on each batch as soon as it is full, and emits the results in order. */
export function inBatches<In, Out>(
  size: number,
  work: (batch: In[]) => Promise<Out[]>,
): OperatorFunction<In, Out> {
  return pipe(bufferCount(size), map(work), concatAll(), concatAll());
}

/**
 * Makes an operator of a function that pulls its input. Each record counts as unfinished work, through
 * `track`, until the function has taken it. So the engine reads no further ahead than it can follow.
 */
export function pulling<In, Out>(
  transform: (input: AsyncIterable<In>) => AsyncIterable<Out[]>,
  track: (work: Promise<void>) => unknown,
): OperatorFunction<In, Out> {
  return (source) =>
    new Observable((subscriber) => {
      const waiting: { record: In; taken: () => void }[] = [];
      let hasEnded = false;
      let wake = (): void => undefined;

      async function* input(): AsyncGenerator<In> {
        while (!subscriber.closed && (waiting.length > 0 || !hasEnded)) {
          const next = waiting.shift();
          next?.taken();
          if (next) yield next.record;
          else await new Promise<void>((resolve) => (wake = resolve));
        }
      }

      async function emitAll(): Promise<void> {
        for await (const batch of transform(input())) {
          if (subscriber.closed) return;
          for (const record of batch) subscriber.next(record);
        }
        subscriber.complete();
      }

      const subscription = source.subscribe({
        next(record) {
          track(new Promise((taken) => waiting.push({ record, taken })));
          wake();
        },
        error: (error) => subscriber.error(error),
        complete() {
          hasEnded = true;
          wake();
        },
      });
      emitAll().catch((error: unknown) => subscriber.error(error));
      return () => {
        subscription.unsubscribe();
        for (const { taken } of waiting) taken();
        wake();
      };
    });
}
