/** Several files as one stream of bytes, so that a stage can read them through one input and a key covers them all. */
import type { Chunks } from './chunks.js';
import type { Member, StoredFile } from './stored-file.js';

/** After this come the files end to end, then their names and ends in JSON, and last the place of that list. */
export const COLLECTION_MAGIC = '\0ctxsmt-files\0';
const PLACE_BYTES = 6;

export async function* packCollection(
  files: Iterable<{ name: string; read(): Chunks }>,
): AsyncGenerator<Uint8Array> {
  const ends: [name: string, end: number][] = [];
  let length = COLLECTION_MAGIC.length;
  yield Buffer.from(COLLECTION_MAGIC);
  for (const file of files) {
    for await (const chunk of file.read()) {
      length += chunk.length;
      yield chunk;
    }
    ends.push([file.name, length]);
  }
  const place = Buffer.alloc(PLACE_BYTES);
  place.writeUIntBE(length, 0, PLACE_BYTES);
  yield Buffer.concat([Buffer.from(JSON.stringify(ends)), place]);
}

export function collectionMembers(file: StoredFile): Member[] {
  const last = file.size - PLACE_BYTES;
  const place = Buffer.concat([...file.chunks(last)]).readUIntBE(0, PLACE_BYTES);
  const list = Buffer.concat([...file.chunks(place, last)]).toString();
  const ends = JSON.parse(list) as [name: string, end: number][];
  return ends.map(([name, end], k) => ({
    name,
    read: () => file.chunks(k === 0 ? COLLECTION_MAGIC.length : ends[k - 1][1], end),
  }));
}
