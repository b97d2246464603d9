import { InputError } from '../errors.js';
import { grouped, LIMITS } from '../limits.js';

/** A file's bytes, as they arrive. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Reads from a stream until `isEnough` has seen its fill. `all` is the stream from its start again. */
export async function lookAhead<T>(
  stream: AsyncIterable<T> | Iterable<T>,
  isEnough: (seen: readonly T[]) => boolean,
): Promise<{ seen: T[]; all: AsyncIterable<T> }> {
  const rest = (async function* () {
    yield* stream;
  })();
  const seen: T[] = [];
  while (!isEnough(seen)) {
    const next = await rest.next();
    if (next.done) break;
    seen.push(next.value);
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* seen;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { seen, all: all() };
}

/** The first bytes of a file: `length` of them at least, unless `isEnough` is content with fewer. */
export async function peek(
  chunks: Chunks,
  length: number,
  isEnough: (head: Buffer) => boolean = () => false,
): Promise<{ head: Buffer; all: AsyncIterable<Uint8Array> }> {
  const { seen, all } = await lookAhead(chunks, (parts) => {
    const head = Buffer.concat(parts);
    return head.length >= length || isEnough(head);
  });
  return { head: Buffer.concat(seen), all };
}

/** Lets go of a stream that will not be read. A generator only cleans up once it has started. */
export async function abandon(stream: AsyncIterable<unknown>): Promise<void> {
  const iterator = stream[Symbol.asyncIterator]();
  await iterator.next();
  await iterator.return?.();
}

/** For the formats that are parsed in memory. */
export async function wholeFile(chunks: Chunks): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    if ((length += chunk.length) <= LIMITS.wholeFile) continue;
    throw new InputError({
      cause: `a file of this kind is read whole, and this one has over ${grouped(LIMITS.wholeFile)} bytes`,
      cure: 'Turn it into tab-separated text, which may have any size.',
    });
  }
  return Buffer.concat(parts);
}
