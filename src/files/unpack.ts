import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../errors.js';
import { checkRatio, damaged } from './archive-errors.js';
import { peek, wholeFile, type Chunks } from './chunks.js';

export function isZip(head: Buffer): boolean {
  return ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
}

async function* gunzipped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: 1 << 16 });
  pipeline(Readable.from(chunks), gunzip, () => undefined);
  let length = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      checkRatio(gunzip.bytesWritten, (length += chunk.length));
      yield chunk;
    }
  } catch (error) {
    throw damaged('gzip', error);
  }
}

const OTHER_PACKINGS = new Map([
  ['bzip2', /^425a683\d314159/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^28b52ffd/],
]);

/** The bytes of a file, out of gzip or of a zip that holds one file. Any other zip stays as it is. */
export async function* unpacked(chunks: Chunks): AsyncGenerator<Uint8Array> {
  // No signature holds a line feed, and a short line that was typed must not be kept waiting.
  const { head, all } = await peek(chunks, 7, (bytes) => bytes.includes('\n'));
  for (const [name, signature] of OTHER_PACKINGS) {
    if (!signature.test(head.toString('hex', 0, 7))) continue;
    const cure = `Unpack it first: ${name} -dc FILE.`;
    throw new InputError({ cause: `this file is packed with ${name}, not gzip or zip`, cure });
  }
  if (head[0] === 0x1f && head[1] === 0x8b) yield* gunzipped(all);
  else if (!isZip(head)) yield* all;
  else {
    const { membersOf } = await import('./zip.js');
    const archive = await wholeFile(all);
    const members = await membersOf(archive);
    yield* members.length === 1 ? members[0].read() : [archive];
  }
}
