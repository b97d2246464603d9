import { setFlagsFromString } from 'node:v8';
import { prebuilt } from '../prebuilt.js';

/** Six times V8's own. */
const BYTECODES = 400_000;

/**
 * Makes a function run longer before V8 optimises it. Node 20 has only one optimising compiler, which is
 * slow and which each thread pays for, and most stages end before their lukewarm code has repaid it.
 * Call it once the threads have started, since V8 discards its cached code when a flag changes.
 * A program that uses the library keeps its own flags.
 */
export function optimizeLater(): void {
  if (process.versions.node.startsWith('20.') && prebuilt.entries.size > 0)
    setFlagsFromString(`--interrupt-budget=${BYTECODES}`);
}
