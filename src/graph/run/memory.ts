import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const INTERVAL_MS = 1500;
const GIGABYTE = 1e9;

let timer: NodeJS.Timeout | undefined;
let largeFrom = Infinity;
let collect: (() => void) | undefined;

export function collectIfLarge(): void {
  if (process.memoryUsage.rss() < largeFrom) return;
  setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc') as () => void)();
}

/**
 * Makes this thread collect its garbage now and then, once the process is large. V8 does not count
 * shared memory, and an idle thread never collects, so dead tables would otherwise stay for the whole run.
 */
export function collectGarbageNear(budget: number): void {
  largeFrom = Math.min(budget / 4, GIGABYTE);
  timer ??= setInterval(collectIfLarge, INTERVAL_MS).unref();
}

/** Whether a node with inputs of this size must not run beside another such. It may take twice as much memory. */
export function isHeavy(inputBytes: number, budget: number): boolean {
  return inputBytes > Math.min(budget / 8, 2 * GIGABYTE);
}

/** A warning, if this process has used more than its budget. */
export function overBudget(budget: number): string | undefined {
  const peak = 1024 * process.resourceUsage().maxRSS;
  if (peak <= budget) return undefined;
  const [used, allowed] = [peak, budget].map((bytes) => (bytes / GIGABYTE).toPrecision(2));
  return `the run took ${used} GB, and --memory is ${allowed} GB: counts spill to disk, but the finished models must fit in memory`;
}
