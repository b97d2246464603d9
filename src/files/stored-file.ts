import { randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode, InputError } from '../errors.js';
import type { Chunks } from './chunks.js';

const CHUNK_BYTES = 1 << 16;

/** A file within a stored archive. */
export interface Member {
  /** Only ever shown and compared: nothing is written under it. */
  name: string;
  read(): Chunks;
}

/** Bytes on disk, for the formats that cannot be read from front to back. They may be of any size. */
export class StoredFile {
  private constructor(private readonly descriptor: number) {}

  static open(path: string): StoredFile {
    return new StoredFile(openSync(path, 'r'));
  }

  /** The copy has no name, so nothing is left of it however the process ends. */
  static async copyOf(chunks: Chunks): Promise<StoredFile> {
    const path = join(tmpdir(), `ctxsmt-${randomUUID()}`);
    let file: StoredFile | undefined;
    try {
      file = new StoredFile(openSync(path, 'wx+', 0o600));
      unlinkSync(path);
      for await (const chunk of chunks) appendFileSync(file.descriptor, chunk);
      return file;
    } catch (error) {
      file?.close();
      if (file && errorCode(error) !== 'ENOSPC') throw error;
      throw new InputError({
        cause: `unpacking this file needs a temporary copy, which cannot be written in ${tmpdir()}`,
        cure: 'Set TMPDIR to a folder that has room.',
      });
    }
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  *chunks(start = 0, end = this.size): Generator<Buffer> {
    for (let at = start; at < end;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
      const length = readSync(this.descriptor, chunk, 0, chunk.length, at);
      if (length === 0) return;
      at += length;
      yield chunk.subarray(0, length);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
