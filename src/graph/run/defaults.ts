import { availableParallelism, totalmem } from 'node:os';
import type { Budget } from './threads.js';

export const DEFAULT_CACHE = '.ctxsmt-cache';

/** Beyond this, more threads cost more memory than they save time. */
const MOST_THREADS = 8;

export function defaultBudget(): Budget {
  return {
    threads: Math.min(availableParallelism(), MOST_THREADS),
    memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
}
