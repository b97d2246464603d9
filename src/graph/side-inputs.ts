import {
  defer,
  dematerialize,
  forkJoin,
  from,
  isObservable,
  last,
  materialize,
  mergeMap,
  Observable,
  of,
  Subject,
  throwIfEmpty,
  toArray,
  type ObservableNotification,
  type OperatorFunction,
} from 'rxjs';
import { InputError } from '../errors.js';
import type { Port } from './ports.js';

type ValueOf<P> = P extends Port<infer V> ? V : never;
type OptionalKeys<S> = { [K in keyof S]: undefined extends ValueOf<S[K]> ? K : never }[keyof S];

/** The side inputs as an operator receives them. */
export type SideInputs<S> = { [K in Exclude<keyof S, OptionalKeys<S>>]: ValueOf<S[K]> } & {
  [K in OptionalKeys<S>]?: ValueOf<S[K]>;
};

/** A model, or records, that may still be on their way. */
export type Eventually<V> =
  | V
  | PromiseLike<V>
  | (V extends Iterable<infer T> ? Observable<T> | AsyncIterable<T> : Observable<V>);

/** The side inputs as a caller may give them. */
export type GivenInputs<S> = {
  [K in keyof SideInputs<S>]: NonNullable<SideInputs<S>[K]> extends (infer Item)[]
    ? Eventually<Item>[] | PromiseLike<Item[]> | SideInputs<S>[K]
    : Eventually<SideInputs<S>[K]>;
};

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function isStream(value: unknown): value is Observable<unknown> | AsyncIterable<unknown> {
  return isObservable(value) || Symbol.asyncIterator in Object(value);
}

function isPending(value: unknown): boolean {
  return isPromise(value) || isStream(value);
}

/** A stream of records is gathered into an array. A stream of models stands for its last. */
function arrival(name: string, value: unknown, { type, list }: Port): Observable<unknown> {
  if (list && Array.isArray(value) && value.length > 0)
    return forkJoin(value.map((item) => arrival(name, item, { type })));
  if (isPromise(value)) return from(value);
  if (!isStream(value)) return of(value);
  if (type.form !== 'model') return from(value).pipe(toArray());
  const missing = (): Error =>
    new InputError({ cause: `the input \`${name}\` ended without a model` });
  return from(value).pipe(throwIfEmpty(missing), last());
}

/**
 * Makes an operator once all its side inputs are there. The main input is subscribed to at once and
 * held back until then, since it may be hot, or may share its source with a side input.
 */
export function whenArrived<In, Out>(
  ports: Record<string, Port>,
  given: Record<string, unknown>,
  operatorWith: (inputs: Record<string, unknown>) => OperatorFunction<In, Out>,
): OperatorFunction<In, Out> {
  const pending = Object.entries(ports).filter(([name, { list }]) => {
    const value = given[name];
    return list && Array.isArray(value) ? value.some(isPending) : isPending(value);
  });
  if (pending.length === 0) return (source) => defer(() => source.pipe(operatorWith(given)));
  const arrivals = Object.fromEntries(
    pending.map(([name, port]) => [name, arrival(name, given[name], port)]),
  );
  return (source) =>
    new Observable((subscriber) => {
      let held: ObservableNotification<In>[] | undefined = [];
      const live = new Subject<ObservableNotification<In>>();
      const main = new Observable<ObservableNotification<In>>((taker) => {
        for (const notification of held ?? []) taker.next(notification);
        held = undefined;
        return live.subscribe(taker);
      }).pipe(dematerialize());
      subscriber.add(
        source.pipe(materialize()).subscribe((notification) => {
          if (notification.kind === 'E') subscriber.error(notification.error);
          else if (held) held.push(notification);
          else live.next(notification);
        }),
      );
      return forkJoin(arrivals)
        .pipe(mergeMap((arrived) => main.pipe(operatorWith({ ...given, ...arrived }))))
        .subscribe(subscriber);
    });
}
