/** A time during which one worker thread, numbered from 1, worked for a node. It counts seconds from the start of the run. */
export type Stretch = [thread: number, start: number, end: number];

/** What a thread says of one request: its id, and two readings of `now`. */
export type Timing = [threadId: number, start: number, end: number];

/** Milliseconds, on a clock that all threads share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** A shorter pause counts as work, and so does one below this share of the time so far. That keeps a long run's record small. */
const SHORTEST_PAUSE = 0.02;
const SHORTEST_SHARE = 0.002;

/** Keeps the time of a run. */
export class Timeline {
  private readonly origin = now();
  private readonly threadIds: number[] = [];

  /** Seconds since the start of the run, to the millisecond. */
  secondsAt(time: number): number {
    return Math.round(time - this.origin) / 1000;
  }

  /** Adds a request to a node's stretches. */
  record(stretches: Stretch[], [threadId, from, to]: Timing): void {
    const thread = this.threadIds.indexOf(threadId) + 1 || this.threadIds.push(threadId);
    const [start, end] = [this.secondsAt(from), this.secondsAt(to)];
    const last = stretches.findLast(([own]) => own === thread);
    if (last && start - last[2] < Math.max(SHORTEST_PAUSE, SHORTEST_SHARE * start)) last[2] = end;
    else stretches.push([thread, start, end]);
  }
}
