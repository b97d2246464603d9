import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import {
  fromRandomAccessReaderPromise,
  getFileNameLowLevel,
  RandomAccessReader,
  type Entry,
  type ZipFile,
} from 'yauzl';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { checkRatio, damaged, unsupported } from './archive-errors.js';
import { StoredFile, type Member } from './stored-file.js';

class RangeReader extends RandomAccessReader {
  constructor(private readonly file: StoredFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.file.chunks(start, end), { objectMode: false });
  }
}

/** Stored and deflated, by their numbers in a zip file. */
const METHODS = [0, 8];

async function* contentOf(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) {
    const cure = 'Unpack it yourself, with its password.';
    throw new InputError({ cause: `${name} is encrypted in this zip file`, cure });
  }
  if (!METHODS.includes(entry.compressionMethod))
    throw unsupported(`${name} is packed by another method than Deflate in this zip file`);
  // yauzl holds an entry to the size that it declares, but leaves its checksum to us.
  checkRatio(entry.compressedSize, entry.uncompressedSize);
  try {
    let crc = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      // Node has crc32 from 20.15 on.
      crc = zlib.crc32?.(chunk, crc) ?? entry.crc32;
      yield chunk;
    }
    if (crc !== entry.crc32) throw new Error(`wrong checksum for ${name}`);
  } catch (error) {
    throw damaged('zip', error);
  }
}

/** All the entries of a zip file, which may be zip64. */
export async function zipMembers(file: StoredFile): Promise<Member[]> {
  const zip = await fromRandomAccessReaderPromise(new RangeReader(file), file.size, {
    autoClose: false,
    // yauzl would refuse a name such as ../corpus.tsv, which is harmless here.
    decodeStrings: false,
  });
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = getFileNameLowLevel(
      entry.generalPurposeBitFlag,
      entry.fileNameRaw,
      entry.extraFields,
      false,
    );
    members.push({ name, read: () => contentOf(zip, entry, name) });
  }
  return members;
}

/** Reads every file of an archive on disk against its checksum, in flat memory. Gives its README, if it has one. */
export async function checkArchive(path: string): Promise<string> {
  const file = StoredFile.open(path);
  let readme = Buffer.alloc(0);
  try {
    for (const member of await zipMembers(file)) {
      for await (const chunk of member.read())
        if (member.name === 'README' && readme.length < LIMITS.line)
          readme = Buffer.concat([readme, chunk]);
    }
  } catch (error) {
    throw damaged('zip', error);
  } finally {
    file.close();
  }
  return readme.toString();
}
