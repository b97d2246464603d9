import { filter, map, Observable, shareReplay } from 'rxjs';
import { MAIN, type StageOperator } from './stage.js';

export type Outputs<Out, Extra> = { [MAIN]: Observable<Out> } & {
  [Port in keyof Extra]: Observable<Extra[Port]>;
};

/**
 * Applies a stage's operator, and gives each of its outputs as an Observable: `out`, and the extra
 * ones by name. The work is done once, when the first of them is subscribed to. Its records are kept
 * in memory for those that are subscribed to later.
 *
 * @example
 * const { out: train$, dev: dev$, test: test$ } = outputsOf(pairs$, split());
 */
export function outputsOf<In, Out, Extra>(
  source: Observable<In>,
  operator: StageOperator<In, Out, Extra>,
): Outputs<Out, Extra> {
  const all = new Observable<[port: string, record: unknown]>((subscriber) =>
    source
      .pipe(
        operator.emitting((port, record) => subscriber.next([port, record])),
        map((record): [string, unknown] => [MAIN, record]),
      )
      .subscribe(subscriber),
  ).pipe(shareReplay());
  const recordsAt = (wanted: string): Observable<unknown> =>
    all.pipe(
      filter(([port]) => port === wanted),
      map(([, record]) => record),
    );
  const outputs = [MAIN, ...operator.extraOutputs].map((port) => [port, recordsAt(port)]);
  return Object.fromEntries(outputs) as Outputs<Out, Extra>;
}
