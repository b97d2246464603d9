import { Readable } from 'node:stream';
import { damaged } from './archive-errors.js';
import { COLLECTION_MAGIC, collectionMembers } from './collection.js';
import type { Member, StoredFile } from './stored-file.js';

export type ArchiveKind = 'zip' | 'tar' | 'collection';

/** A tar file is known by what stands at this place in its first header. */
const TAR_MAGIC_AT = 257;
export const ARCHIVE_HEAD_BYTES = TAR_MAGIC_AT + 6;

/** Folders, the notes that come with a corpus, and what macOS adds. */
export const NOT_DATA =
  /\/$|(?:^|\/)(?:__MACOSX\/|\.(?!\.?\/)|_about|(?:README|LICEN[CS]E|COPYING|CITATION)\b)/i;

export function archiveKind(head: Buffer): ArchiveKind | undefined {
  if (['504b0304', '504b0506'].includes(head.toString('hex', 0, 4))) return 'zip';
  if (head.toString('latin1', 0, COLLECTION_MAGIC.length) === COLLECTION_MAGIC) return 'collection';
  const isTar = head.toString('latin1', TAR_MAGIC_AT, TAR_MAGIC_AT + 5) === 'ustar';
  return isTar && head.subarray(0, TAR_MAGIC_AT).includes(0) ? 'tar' : undefined;
}

/** A tar file has no index, so it is gone through once for the names, and again for each member that is read. */
async function tarMembers(file: StoredFile): Promise<Member[]> {
  const { createTarDecoder } = await import('modern-tar');
  async function* entries(): AsyncGenerator<{ name?: string; body: ReadableStream<Uint8Array> }> {
    const bytes = Readable.toWeb(Readable.from(file.chunks())) as ReadableStream<Uint8Array>;
    for await (const { header, body } of bytes.pipeThrough(createTarDecoder({ strict: true }))) {
      yield { name: header.type === 'file' ? header.name : undefined, body };
      if (!body.locked) await body.cancel();
    }
  }
  async function* contentOf(place: number): AsyncGenerator<Uint8Array> {
    for await (const { body } of entries()) if (place-- === 0) return yield* body;
  }
  const names: (string | undefined)[] = [];
  for await (const { name } of entries()) names.push(name);
  return names.flatMap((name, k) =>
    name ? { name: name.replace(/^\.\//, ''), read: () => contentOf(k) } : [],
  );
}

/** The files of an archive that may hold data. */
export async function membersOf(file: StoredFile, kind: ArchiveKind): Promise<Member[]> {
  try {
    if (kind === 'collection') return collectionMembers(file);
    const members = await (kind === 'tar' ? tarMembers : (await import('./zip.js')).zipMembers)(
      file,
    );
    return members.filter(({ name }) => !NOT_DATA.test(name));
  } catch (error) {
    throw damaged(kind, error);
  }
}
