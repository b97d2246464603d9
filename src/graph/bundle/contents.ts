import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { damageOf } from '../cache/entry.js';

const PIECE = 1 << 22;
/** More would only keep this thread from hashing. */
const FILES_AT_ONCE = 2;

/** Each piece is hashed while the next is being read. */
async function readHashed(path: string): Promise<{ buffer: SharedArrayBuffer; hash: string }> {
  const file = await open(path);
  try {
    const buffer = new SharedArrayBuffer((await file.stat()).size);
    const [bytes, hash] = [new Uint8Array(buffer), createHash('sha256')];
    const readFrom = async (at: number): Promise<number> =>
      (await file.read(bytes, at, Math.min(PIECE, bytes.length - at), at)).bytesRead;
    for (let at = 0, length = await readFrom(0); length > 0;) {
      const next = readFrom(at + length);
      hash.update(bytes.subarray(at, (at += length)));
      length = await next;
    }
    return { buffer, hash: hash.digest('hex') };
  } finally {
    await file.close();
  }
}

/** Reads all the files of a model folder into memory that threads can share, and checks them on the way. */
export async function readContents(
  folder: string,
  checksums: Record<string, string>,
): Promise<{ contents: Map<string, SharedArrayBuffer>; damage?: string }> {
  const contents = new Map<string, SharedArrayBuffer>();
  const inTurn = pLimit(FILES_AT_ONCE);
  const damages = Object.entries(checksums).map(([file, expected]) =>
    inTurn(damageOf, file, expected, async () => {
      const { buffer, hash } = await readHashed(join(folder, file));
      contents.set(file, buffer);
      return hash;
    }),
  );
  return { contents, damage: (await Promise.all(damages)).find(Boolean) };
}
