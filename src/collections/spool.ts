import { appendFileSync, closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';

/** How many bytes a piece of work may hold, and where the rest goes. */
export interface Allowance {
  bytes: number;
  /** Makes a new, empty folder. */
  folder(): string;
}

/** An array in memory, or its place in a file, in items. */
export type Spooled = Int32Array | { path: string; start: number; length: number };

/** Keeps arrays until they are needed: in memory while the allowance lasts, and then on disk. */
export class Spool {
  private held = 0;
  private path?: string;
  private written = 0;

  constructor(private readonly allowance: Allowance) {}

  keep(array: Int32Array): Spooled {
    if (this.held + array.byteLength <= this.allowance.bytes) {
      this.held += array.byteLength;
      return array;
    }
    this.path ??= join(this.allowance.folder(), 'spool');
    appendFileSync(this.path, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    this.written += array.length;
    return { path: this.path, start: this.written - array.length, length: array.length };
  }
}

/** The items of a spooled array from `from` on: at least `count` of them, if there are as many. */
export function unspool(
  spooled: Spooled,
  from = 0,
  count = Infinity,
  reuse?: Int32Array,
): Int32Array {
  if (!('path' in spooled)) return spooled.subarray(from);
  const length = Math.min(count, spooled.length - from);
  const items =
    reuse && reuse.length >= length ? reuse.subarray(0, length) : new Int32Array(length);
  const position = (spooled.start + from) * items.BYTES_PER_ELEMENT;
  const file = openSync(spooled.path, 'r');
  try {
    for (let filled = 0, read; filled < items.byteLength; filled += read) {
      read = readSync(file, items, filled, items.byteLength - filled, position + filled);
      if (read === 0) throw new Error(`${spooled.path} was cut short`);
    }
  } finally {
    closeSync(file);
  }
  return items;
}
