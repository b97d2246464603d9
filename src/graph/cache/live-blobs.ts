/*
 * A node mostly takes the models that the node before it made or used. If it read them again, the old copy
 * would lie beside the new one until every thread had collected its garbage.
 */

/** Long enough for the next node to start. */
const HELD_FOR_MS = 1000;

/** The arrays that this thread has stored, by the hash of their bytes. */
const buffers = new Map<string, WeakRef<SharedArrayBuffer>>();
const held: unknown[] = [];
let timer: NodeJS.Timeout | undefined;

/** The bytes must never change. */
export function noteBlob(blob: string, { buffer, byteOffset }: Uint8Array): void {
  if (buffer instanceof SharedArrayBuffer && byteOffset === 0)
    buffers.set(blob, new WeakRef(buffer));
}

/** A buffer that begins with a blob's bytes, if one is still in memory. */
export function liveBlob(blob: string): SharedArrayBuffer | undefined {
  return buffers.get(blob)?.deref();
}

/** Keeps a finished node's models in memory until `letGo`, or until no node has followed. */
export function holdOn(...models: unknown[]): void {
  held.push(...models);
  (timer ??= setTimeout(letGo, HELD_FOR_MS).unref()).refresh();
}

export function letGo(): void {
  held.length = 0;
}
