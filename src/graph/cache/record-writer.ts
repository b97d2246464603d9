import { createHash } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RecordType } from '../ports.js';
import { sha256 } from './fingerprint.js';
import { encodeModel } from './model-codec.js';

/** One output of a node, as it lies in a folder. */
export interface StoredOutput {
  file: string;
  /** Of the file. Blobs are named by their own hash, so it stands for them too. */
  digest: string;
  records: number;
  /** The hashes of its blobs. Each is in the file that `blobFile` names. */
  blobs: string[];
}

export function blobFile(hash: string): string {
  return `${hash}.bin`;
}

const BATCH_BYTES = 1 << 18;
/** The most bytes that a UTF-16 unit takes in UTF-8. */
const WIDEST = 3;
const NEWLINE = 10;

/** Writes an output a batch at a time. Writes block, so no operator can get ahead of the disk. */
export class RecordWriter {
  private readonly hash = createHash('sha256');
  private readonly blobs = new Set<string>();
  private readonly file: string;
  /** Lines are encoded one by one, which is three times as quick as joining them first. */
  private readonly batch = Buffer.allocUnsafe(BATCH_BYTES);
  private filled = 0;
  private records = 0;

  constructor(
    private readonly folder: string,
    port: string,
    readonly type: RecordType,
    private readonly onBlob?: (blob: string, bytes: Uint8Array) => void,
  ) {
    this.file = type.form === 'bytes' ? `${port}.bytes` : `${port}.ndjson`;
  }

  write(record: unknown): void {
    this.records++;
    if (this.type.form === 'bytes') return this.append(record as Uint8Array);
    const line =
      this.type.form === 'model'
        ? encodeModel(this.type, record, this.storeBlob)
        : JSON.stringify(record);
    if (this.filled + WIDEST * line.length >= BATCH_BYTES) this.flush();
    if (WIDEST * line.length >= BATCH_BYTES) return this.append(Buffer.from(`${line}\n`));
    this.filled += this.batch.write(line, this.filled);
    this.batch[this.filled++] = NEWLINE;
  }

  /** Takes records that are NDJSON already. */
  writeLines(lines: Uint8Array): void {
    const bytes = Buffer.from(lines.buffer, lines.byteOffset, lines.length);
    for (let at = -1; (at = bytes.indexOf(NEWLINE, at + 1)) >= 0;) this.records++;
    this.flush();
    this.append(bytes);
  }

  close(): StoredOutput {
    this.flush();
    return {
      file: this.file,
      digest: this.hash.digest('hex'),
      records: this.records,
      blobs: [...this.blobs],
    };
  }

  private flush(): void {
    this.append(this.batch.subarray(0, this.filled));
    this.filled = 0;
  }

  private append(bytes: Uint8Array): void {
    this.hash.update(bytes);
    appendFileSync(join(this.folder, this.file), bytes);
  }

  private readonly storeBlob = (bytes: Uint8Array): { blob: string } => {
    const blob = sha256(bytes);
    if (!this.blobs.has(blob)) writeFileSync(join(this.folder, blobFile(blob)), bytes);
    this.blobs.add(blob);
    this.onBlob?.(blob, bytes);
    return { blob };
  };
}
