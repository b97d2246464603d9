import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../limits.js';
import { checkRatio, damaged, unsupported } from './archive-errors.js';
import type { Chunks } from './chunks.js';
import { StoredFile } from './stored-file.js';

/** Gives the unpacked bytes. It tells `used` how many packed ones they have come from so far. */
type Decompressor = (chunks: Chunks, used: (bytes: number) => void) => AsyncIterable<Uint8Array>;

/** A library gets the input in slices of this size, so that what it has used is known closely. */
const SLICE_BYTES = 4096;

function* slicesOf(chunk: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < chunk.length; at += SLICE_BYTES) yield chunk.subarray(at, at + SLICE_BYTES);
}

function* counted(
  chunks: Iterable<Uint8Array>,
  used: (bytes: number) => void,
  before = 0,
): Generator<Uint8Array> {
  for (const chunk of chunks) {
    for (const slice of slicesOf(chunk)) {
      used((before += slice.length));
      yield slice;
    }
  }
}

const gzip: Decompressor = async function* (chunks, used) {
  const gunzip = createGunzip({ chunkSize: 1 << 16 });
  pipeline(Readable.from(chunks), gunzip, () => undefined);
  for await (const chunk of gunzip as AsyncIterable<Buffer>) {
    used(gunzip.bytesWritten);
    yield chunk;
  }
};

const bzip2: Decompressor = async function* (chunks, used) {
  const stream = (await import('unbzip2-stream')).default();
  const blocks: Uint8Array[] = [];
  let [packed, unpacked] = [0, 0];
  let failure: Error | undefined;
  stream.on('error', (error: Error) => (failure ??= error));
  // One call may unpack a thousand blocks, so the ratio cannot wait to be checked afterwards.
  stream.on('data', (block: Buffer) => {
    checkRatio(packed, (unpacked += block.length));
    blocks.push(block);
  });
  for await (const chunk of chunks) {
    used((packed += chunk.length));
    stream.write(Buffer.from(chunk));
    if (failure) throw failure;
    yield* blocks.splice(0).flatMap(inChunks);
  }
  stream.end();
  if (failure) throw failure;
  yield* blocks.flatMap(inChunks);
};

function inChunks(block: Uint8Array): Uint8Array[] {
  const size = 1 << 16;
  return Array.from({ length: Math.ceil(block.length / size) }, (_, k) =>
    block.subarray(k * size, (k + 1) * size),
  );
}

/** Where an xz stream's header has the kind of its checksums, and the kind that the library lacks. */
const [XZ_CHECK_AT, XZ_SHA256] = [7, 10];

/** Where each of the xz streams in a file starts: after the `YZ` that ends another, and its padding. */
function xzStarts(file: StoredFile): number[] {
  const starts = new Set([0]);
  let [tail, offset] = ['', 0];
  for (const chunk of file.chunks()) {
    const text = tail + chunk.toString('latin1');
    for (const { index } of text.matchAll(/(?<=YZ|\0{4})\xfd7zXZ\0/g))
      if ((offset - tail.length + index) % 4 === 0) starts.add(offset - tail.length + index);
    offset += chunk.length;
    tail = text.slice(-10);
  }
  return [...starts];
}

/** The library stops after one stream, and unpacks one file at a time. So each is unpacked to disk before any of it is read. */
const xz: Decompressor = async function* (chunks, used) {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const packed = await StoredFile.copyOf(chunks);
  async function* streams(): AsyncGenerator<Uint8Array> {
    const starts = xzStarts(packed);
    let [read, length] = [0, 0];
    for (const [k, start] of starts.entries()) {
      const [check] = packed.chunks(start + XZ_CHECK_AT, start + XZ_CHECK_AT + 1);
      if (check?.[0] === XZ_SHA256)
        throw unsupported('this xz file has SHA-256 checksums, which cannot be checked here');
      const input = counted(
        packed.chunks(start, starts.at(k + 1)),
        (bytes) => (read = bytes),
        start,
      );
      const output = new XzReadableStream(
        Readable.toWeb(Readable.from(input)) as ReadableStream<Uint8Array>,
      );
      for await (const chunk of output) {
        checkRatio(read, (length += chunk.length));
        yield chunk;
      }
    }
    used(read);
  }
  const unpacked = await StoredFile.copyOf(streams()).finally(() => packed.close());
  try {
    yield* unpacked.chunks();
  } finally {
    unpacked.close();
  }
};

const zstd: Decompressor = async function* (chunks, used) {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  const packed = await StoredFile.copyOf(chunks);
  let idleSteps = 0;
  const input = counted(packed.chunks(), (bytes) => {
    idleSteps = 0;
    used(bytes);
  });
  try {
    for (const chunk of decoder.decodeStreaming(input)) {
      // At a damaged block, the library goes on giving nothing for ever.
      if (chunk.length === 0 && ++idleSteps > SLICE_BYTES) throw new Error('a block is wrong');
      yield chunk;
    }
  } finally {
    packed.close();
  }
};

/** Each with the signature, in hexadecimal, that its files start with. */
const COMPRESSIONS: [name: string, signature: RegExp, decompress: Decompressor][] = [
  ['gzip', /^1f8b/, gzip],
  ['bzip2', /^425a683\d(?:314159|177245)/, bzip2],
  ['xz', /^fd377a585a00/, xz],
  ['zstd', /^(?:28b52ffd|5.2a4d18)/, zstd],
];
const SIGNATURE_BYTES = 7;

/** The unpacked bytes of a file that starts with `head`, or undefined if it is not compressed. */
export function decompressed(head: Buffer, chunks: Chunks): AsyncIterable<Uint8Array> | undefined {
  const hex = head.toString('hex', 0, SIGNATURE_BYTES);
  const found = COMPRESSIONS.find(([, signature]) => signature.test(hex));
  return found && withinRatio(found[0], found[2], chunks);
}

/** Bytes that come at a suspect ratio are held back, so that a file is refused before anyone has spent time on its content. */
async function* withinRatio(
  name: string,
  decompress: Decompressor,
  chunks: Chunks,
): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let [packed, unpacked] = [0, 0];
  try {
    for await (const chunk of decompress(chunks, (bytes) => (packed = bytes))) {
      checkRatio(packed, (unpacked += chunk.length));
      held.push(chunk);
      if (unpacked <= LIMITS.unpackRatio * packed) yield* held.splice(0);
    }
  } catch (error) {
    throw damaged(name, error);
  }
  yield* held;
}
