const HUGE_FROM = 1 << 26;

/** What this thread does before it takes much shared memory. V8 itself would not free the dead arrays first. */
export const beforeHugeArray = new Set<() => void>();

/** Tells the engine, which the algorithms do not import, that a shared array of this size is about to be made. */
export function makeRoom(bytes: number): void {
  if (bytes >= HUGE_FROM) for (const prepare of beforeHugeArray) prepare();
}
