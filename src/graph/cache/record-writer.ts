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

const BATCH_CHARACTERS = 1 << 18;

/** Writes an output a batch at a time. Writes block, so no operator can get ahead of the disk. */
export class RecordWriter {
  private readonly hash = createHash('sha256');
  private readonly blobs = new Set<string>();
  private readonly file: string;
  private batch = '';
  private records = 0;

  constructor(
    private readonly folder: string,
    port: string,
    readonly type: RecordType,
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
    this.batch += `${line}\n`;
    if (this.batch.length >= BATCH_CHARACTERS) this.flush();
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
    this.append(Buffer.from(this.batch));
    this.batch = '';
  }

  private append(bytes: Uint8Array): void {
    this.hash.update(bytes);
    appendFileSync(join(this.folder, this.file), bytes);
  }

  private readonly storeBlob = (bytes: Uint8Array): { blob: string } => {
    const blob = sha256(bytes);
    if (!this.blobs.has(blob)) writeFileSync(join(this.folder, blobFile(blob)), bytes);
    this.blobs.add(blob);
    return { blob };
  };
}
