import zlib from 'node:zlib';
import { fromBufferPromise, openPromise, type Entry, type ZipFile } from 'yauzl';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { checkRatio, damaged } from './archive-errors.js';

export interface Member {
  /** Only ever shown and compared: nothing is written under it. */
  name: string;
  read(): AsyncIterable<Uint8Array>;
}

/** Folders, the notes that come with a corpus, and what macOS adds. */
const NOT_DATA = /\/$|(?:^|\/)(?:__MACOSX\/|\.|_about|(?:README|LICEN[CS]E|COPYING|CITATION)\b)/i;

async function* contentOf(zip: ZipFile, entry: Entry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) {
    const cure = 'Unpack it yourself, with its password.';
    throw new InputError({ cause: `${entry.fileName} is encrypted in this zip file`, cure });
  }
  // yauzl holds an entry to the size that it declares, but leaves its checksum to us.
  checkRatio(entry.compressedSize, entry.uncompressedSize);
  try {
    let crc = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      // Node has crc32 from 20.15 on.
      crc = zlib.crc32?.(chunk, crc) ?? entry.crc32;
      yield chunk;
    }
    if (crc !== entry.crc32) throw new Error(`wrong checksum for ${entry.fileName}`);
  } catch (error) {
    throw damaged('zip', error);
  }
}

/** The files of an archive that may hold data. */
export async function membersOf(archive: Buffer): Promise<Member[]> {
  const members: Member[] = [];
  try {
    const zip = await fromBufferPromise(archive);
    for await (const entry of zip.eachEntry()) {
      if (NOT_DATA.test(entry.fileName)) continue;
      members.push({ name: entry.fileName, read: () => contentOf(zip, entry) });
    }
  } catch (error) {
    throw damaged('zip', error);
  }
  return members;
}

/** Reads every file of an archive on disk against its checksum, in flat memory. Gives its README, if it has one. */
export async function checkArchive(path: string): Promise<string> {
  const readme: Uint8Array[] = [];
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(path, { autoClose: false });
    for await (const entry of zip.eachEntry()) {
      const isWanted = entry.fileName === 'README' && entry.uncompressedSize <= LIMITS.line;
      for await (const chunk of contentOf(zip, entry)) if (isWanted) readme.push(chunk);
    }
  } catch (error) {
    throw damaged('zip', error);
  } finally {
    zip?.close();
  }
  return Buffer.concat(readme).toString();
}
