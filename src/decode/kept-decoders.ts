import { Decoder, type System } from './decoder.js';

const MOST_KEPT = 4;
const KEPT_FOR_MS = 1000;

/** From the least recently used. */
const kept = new Map<string, Decoder>();
let timer: NodeJS.Timeout | undefined;

/**
 * A decoder that this thread has used before, if it has one for `name`. It is much quicker than a new
 * one, since it remembers how rules score. Its translations are the same.
 */
export function keptDecoder(name: string, system: System): Decoder {
  const decoder = kept.get(name) ?? new Decoder(system);
  kept.delete(name);
  kept.set(name, decoder);
  for (const oldest of kept.keys()) if (kept.size > MOST_KEPT) kept.delete(oldest);
  // They hold the models, which may be most of the memory.
  timer ??= setTimeout(() => kept.clear(), KEPT_FOR_MS).unref();
  // The wait starts after the caller's work, which may take longer than it.
  queueMicrotask(() => timer?.refresh());
  return decoder;
}
