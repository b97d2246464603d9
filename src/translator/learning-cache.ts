import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { CACHE_FILES, LOG_FILE } from '../files/log-file.js';
import { statusOf } from '../files/status.js';
import { sha256 } from '../graph/cache/fingerprint.js';

/** The file starts with a SHA-256 in hexadecimal. */
const CHECK_LENGTH = 64;

/** What was worked out from a model's corrections, in a file beside their log. It can always be worked out again. */
export class LearningCache<T> {
  private readonly path: string;

  /** `key` stands for the model and the code, and `isSaved` says whether the folder may be written to. */
  constructor(
    folder: string,
    name: keyof typeof CACHE_FILES,
    private readonly key: string,
    private readonly isSaved: boolean,
  ) {
    this.path = join(folder, CACHE_FILES[name]);
  }

  read(): T | undefined {
    try {
      if (!statusOf(this.path)?.isFile()) return undefined;
      const bytes = readFileSync(this.path);
      const content = bytes.subarray(CHECK_LENGTH);
      const isWhole = bytes.toString('latin1', 0, CHECK_LENGTH) === this.checkOf(content);
      return isWhole ? (deserialize(content) as T) : undefined;
    } catch {
      return undefined;
    }
  }

  /** With nothing to keep, the file goes, since it may hold text that was erased from the log. */
  write(value?: T): void {
    if (!this.isSaved) return;
    try {
      // A link in a stranger's folder must not be followed.
      rmSync(this.path, { force: true });
      if (value === undefined) return;
      const content = serialize(value);
      const bytes = Buffer.concat([Buffer.from(this.checkOf(content)), content]);
      // A file that is read before it is whole fails its check.
      writeFileSync(this.path, bytes, { flag: 'wx', mode: this.mode() });
    } catch {
      // A folder that cannot be written to only costs time.
    }
  }

  /** Whoever may not read the log may not read this. */
  private mode(): number | undefined {
    return statusOf(join(this.path, '..', LOG_FILE))?.mode;
  }

  private checkOf(content: Uint8Array): string {
    return sha256(this.key + sha256(content));
  }
}
