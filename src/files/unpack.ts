import { statSync } from 'node:fs';
import { InputError } from '../errors.js';
import { ARCHIVE_HEAD_BYTES, archiveKind, membersOf, type ArchiveKind } from './archive.js';
import { abandon, peek, type Chunks } from './chunks.js';
import { decompressed } from './compression.js';
import { checkRatio } from './archive-errors.js';
import { StoredFile, type Member } from './stored-file.js';

/** As in a gzip file inside a tar file that is compressed itself. An archive can be made to hold itself. */
const MOST_LAYERS = 4;

/** An archive of several files, which is open while it is in use. */
export interface Archive {
  kind: ArchiveKind;
  file: StoredFile;
  members: Member[];
}

/** What to make of a file's content, once it is out of its compression and of any archive that holds it alone. */
export interface ContentReader<T> {
  plain(chunks: AsyncIterable<Uint8Array>): AsyncIterable<T, void>;
  archive(archive: Archive): AsyncIterable<T, void> | Iterable<T, void>;
}

/** If the chunks are those of the file at `path`, an archive is read there and not from a copy. */
export async function* readContent<T>(
  chunks: Chunks,
  reader: ContentReader<T>,
  path?: string,
): AsyncGenerator<T, void> {
  const opened: StoredFile[] = [];
  let packed = 0;
  async function* measured(bytes: Chunks, isOuter: boolean): AsyncGenerator<Uint8Array> {
    let length = 0;
    for await (const chunk of bytes) {
      length += chunk.length;
      if (isOuter) packed = Math.max(packed, length);
      else checkRatio(packed, length);
      yield chunk;
    }
  }
  try {
    for (let layer = 0; layer <= MOST_LAYERS; layer++) {
      // No signature holds a line feed, and a short line that was typed must not be kept waiting.
      const { head, all } = await peek(measured(chunks, layer === 0), ARCHIVE_HEAD_BYTES, (bytes) =>
        bytes.includes('\n'),
      );
      const [inner, kind] = [decompressed(head, all), archiveKind(head)];
      if (inner) chunks = inner;
      else if (!kind) return yield* reader.plain(all);
      else {
        const isInPlace = layer === 0 && path !== undefined && statSync(path).isFile();
        const file = isInPlace ? StoredFile.open(path) : await StoredFile.copyOf(all);
        opened.push(file);
        if (isInPlace) {
          packed = file.size;
          await abandon(all);
        }
        const members = await membersOf(file, kind);
        if (members.length !== 1) return yield* reader.archive({ kind, file, members });
        chunks = members[0].read();
      }
    }
    throw new InputError({
      cause: `this file is packed more than ${MOST_LAYERS} times over`,
      cure: 'If you trust it, unpack it yourself.',
    });
  } finally {
    for (const file of opened) file.close();
  }
}

/** The bytes of a file, out of its compression and of an archive that holds it alone. Any other archive stays as it is. */
export function unpacked(chunks: Chunks, path?: string): AsyncGenerator<Uint8Array, void> {
  return readContent(
    chunks,
    { plain: (bytes) => bytes, archive: ({ file }) => file.chunks() },
    path,
  );
}
