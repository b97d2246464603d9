import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../../errors.js';
import { sha256, type Fingerprint } from './fingerprint.js';
import type { RecordFile } from './record-reader.js';
import { blobFile, type StoredOutput } from './record-writer.js';

/** What running a node gave. */
export interface Outcome {
  outputs: Record<string, StoredOutput>;
  notes: string[];
}

export interface Manifest extends Outcome {
  fingerprint: Fingerprint;
  /** The id of the node that made it, so that `plan` can say what changed since. */
  node: string;
  /** How long it took to make, so that a report can say what a cached node cost. */
  seconds?: number;
}

export interface Entry extends Manifest {
  folder: string;
}

export const MANIFEST = 'manifest.json';

export function fileOf({ folder, outputs }: Entry, port: string): RecordFile {
  return { path: join(folder, outputs[port].file), records: outputs[port].records };
}

/** The name and the hash of each file of an output. */
export function checksumsOf({ file, digest, blobs }: StoredOutput): [file: string, hash: string][] {
  return [[file, digest], ...blobs.map((blob): [string, string] => [blobFile(blob), blob])];
}

export function writeManifest(folder: string, manifest: Manifest): void {
  const checksum = sha256(JSON.stringify(manifest));
  writeFileSync(join(folder, MANIFEST), JSON.stringify({ checksum, manifest }));
}

/** Undefined if the manifest is missing or damaged. The entry's other files are not looked at. */
export function readEntry(folder: string): Entry | undefined {
  try {
    const stored = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as {
      checksum: string;
      manifest: Manifest;
    };
    return sha256(JSON.stringify(stored.manifest)) === stored.checksum
      ? { ...stored.manifest, folder }
      : undefined;
  } catch {
    return undefined;
  }
}

const HASHING_CHUNK = 1 << 18;

/** Two buffers take turns, so that one is read while the other is hashed, and no memory is new. */
async function hashOfFile(path: string, buffers: readonly Buffer[]): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path);
  try {
    for (let turn = 1, next = file.read(buffers[0]); ; turn++) {
      const { buffer, bytesRead } = await next;
      if (bytesRead === 0) return hash.digest('hex');
      next = file.read(buffers[turn % 2]);
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    await file.close();
  }
}

/** Says which file of a folder is missing or altered, if any is. */
export async function findDamage(
  folder: string,
  checksums: Iterable<[file: string, hash: string]>,
): Promise<string | undefined> {
  const buffers = [Buffer.allocUnsafe(HASHING_CHUNK), Buffer.allocUnsafe(HASHING_CHUNK)];
  for (const [file, expected] of checksums) {
    try {
      if ((await hashOfFile(join(folder, file), buffers)) !== expected)
        return `${file} fails its checksum`;
    } catch (error) {
      return `${file} ${errorCode(error) === 'ENOENT' ? 'is missing' : 'cannot be read'}`;
    }
  }
  return undefined;
}

/** Whether the files are all there, and none was touched after the manifest, which was written last. */
export function isUntouched(
  folder: string,
  manifest: string,
  files: readonly string[],
  time: 'ctimeMs' | 'mtimeMs' = 'ctimeMs',
): boolean {
  const changed = (file: string): number =>
    statSync(join(folder, file), { throwIfNoEntry: false })?.[time] ?? NaN;
  const written = changed(manifest);
  return files.every((file) => changed(file) <= written);
}
