import { noop } from 'rxjs';

/** What an operator can ask of whatever runs it. `Extra` maps its extra outputs to their records. */
export interface Runtime<Extra = Record<string, unknown>> {
  /** Sends a record to one of the stage's extra outputs. */
  emit<P extends keyof Extra & string>(port: P, record: Extra[P]): void;
  /** Tells the user something. It is kept with the result, and is shown as a warning if it starts with `warning: `. */
  note(message: string): void;
  /** Replaces the default measure of progress, which is how much of the main input was read. */
  progress(done: number, total: number, unit: string): void;
  /**
   * Calls `task`, which `module` (a URL) exports under its own name, on a worker thread. Arguments
   * and result are cloned, except for typed arrays in shared memory. A field `keptAs` in an argument is a
   * name under which a thread keeps something between calls, and must not change the result.
   */
  spawn: <A extends unknown[], R>(
    module: string,
    task: (...args: A) => R,
    ...args: A
  ) => Promise<R>;
  /** Makes the engine hold back input while too much such work is unfinished. `spawn` does so itself. */
  track<R>(work: Promise<R>): Promise<R>;
  /** How many threads the node can expect to itself just now. It is for cutting work up, and must not change a result. */
  threads?(): number;
  /** The node's share of `--memory`, in bytes. */
  memory: number;
  /** Makes an empty folder for what does not fit in memory. It is removed when the node ends. */
  scratch(): string;
}

/** By an `emit` that only stores or discards its records, the function that does so with their NDJSON. */
export const lineWriters = new WeakMap<object, (port: string, lines: Uint8Array) => void>([
  [noop, noop],
]);

/** Emits records that are NDJSON already. They are only parsed if someone listens to them. */
export function emitLines<Extra>(
  runtime: Runtime<Extra>,
  port: keyof Extra & string,
  lines: Uint8Array,
): void {
  const write = lineWriters.get(Reflect.get(runtime, 'emit'));
  if (write) return write(port, lines);
  for (const line of new TextDecoder().decode(lines).split('\n').slice(0, -1))
    runtime.emit(port, JSON.parse(line) as Extra[typeof port]);
}

/** For an operator in a plain `pipe()`: one thread, and nobody listening. */
export const plainRuntime: Runtime = {
  emit: noop,
  note: noop,
  progress: noop,
  spawn: (_module, task, ...args) => Promise.resolve().then(() => task(...args)),
  track: (work) => work,
  threads: () => 1,
  memory: Infinity,
  scratch() {
    throw new Error('a runtime that limits `memory` must give `scratch` too');
  },
};
