import { createHash } from 'node:crypto';
import {
  accessSync,
  appendFileSync,
  constants,
  createReadStream,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { errorCode, InputError, UsageError, withPlace } from '../../errors.js';
import { packCollection } from '../../files/collection.js';
import { unpacked } from '../../files/unpack.js';
import type { RecordFile } from '../cache/record-reader.js';
import type { Scratch } from '../cache/scratch.js';
import { filesIn } from '../pipeline/folder.js';
import { isStandardInput, STANDARD_INPUT, type FileSource } from '../pipeline/graph.js';
import { displayPath } from '../pipeline/yaml-file.js';

const SMALL_BYTES = 1 << 24;
/** What a path such as `$train.ltag` comes to, if `train` is standard input or a shell's `<(…)`. */
const BESIDE_A_PIPE = /(?:[/\\]-|^\/dev\/stdin|\/fd\/\d+)(\.[^/\\]+)$/;

/** An input as a node sees it: where to read it, and the hash of its content. */
export interface ResolvedInput extends RecordFile {
  digest: string;
}

export function labelOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : displayPath(path);
}

/** Fails, saying what to do, unless the file can be read. Returns its path. */
export function checkReadable({ path, unset, hint, place, prefix, several }: FileSource): string {
  for (const other of several?.slice(1) ?? []) checkReadable({ path: other, place, several: [] });
  if (path === undefined) {
    const cure = [hint, `Give it one: --set ${unset}=PATH.`].filter(Boolean).join('\n  ');
    throw new InputError({
      cause: `a ${prefix === undefined ? 'file' : 'folder'} is needed, and the var \`${unset}\` has no value`,
      cure,
    });
  }
  if (path === STANDARD_INPUT && prefix === undefined) {
    if (!process.stdin.isTTY) return path;
    throw new UsageError({
      cause: 'nothing was piped to standard input',
      cure: hint ?? 'Pipe the text in: cat FILE | ctxsmt ...',
    });
  }
  let cause = several ? 'has no file with the ending of a corpus' : 'is a folder, not a file';
  try {
    accessSync(path, constants.R_OK);
    const isFolder = statSync(path).isDirectory();
    if (prefix === undefined ? !isFolder : filesIn(path, prefix).length > 0) return path;
    if (prefix !== undefined)
      cause = isFolder ? `has no files named ${prefix}*` : 'is not a folder';
  } catch (error) {
    cause = errorCode(error) === 'EACCES' ? 'may not be read' : 'does not exist';
  }
  const ending = BESIDE_A_PIPE.exec(path)?.[1];
  if (ending)
    throw new InputError({ cause: `piped text has no ${ending} file beside it`, cure: hint });
  throw new InputError({
    ...place,
    cause: `${displayPath(path)} ${cause}`,
    cure: hint ?? 'Check the path.',
  });
}

/** The bytes of a file or of standard input, unpacked if they are compressed or an archive of one file. */
export async function* readBytes(path: string): AsyncGenerator<Uint8Array> {
  // /dev/stdin cannot be opened where standard input is a socket, as it is under Node.
  try {
    yield* isStandardInput(path) ? unpacked(process.stdin) : unpacked(createReadStream(path), path);
  } catch (error) {
    throw withPlace(error, { file: labelOf(path) });
  }
}

/** The same for the files of a source. Several are named by their paths below the folder that holds them all. */
export function readFiles(paths: readonly string[]): AsyncIterable<Uint8Array> {
  if (paths.length === 1) return readBytes(paths[0]);
  let folder = dirname(resolve(paths[0]));
  const isOutside = (path: string): boolean => relative(folder, path).startsWith(`..${sep}`);
  while (paths.some(isOutside)) folder = dirname(folder);
  return packCollection(
    paths.map((path) => ({
      name: path === STANDARD_INPUT ? labelOf(path) : relative(folder, path).replaceAll(sep, '/'),
      read: () => readBytes(path),
    })),
  );
}

/** A folder as NDJSON, with a record for each file. So its key covers their names and their content. */
async function* readFolder(folder: string, prefix: string): AsyncGenerator<Uint8Array> {
  for (const name of filesIn(folder, prefix)) {
    const path = checkReadable({ path: join(folder, name), place: {} });
    const base64 = (await buffer(readBytes(path))).toString('base64');
    yield Buffer.from(`${JSON.stringify({ name, base64 })}\n`);
  }
}

/**
 * Copies each of the user's files once, while hashing it. So a pipe can feed several nodes, and a
 * file that is edited during a run cannot be cached under the hash of its old content.
 */
export class InputFiles {
  private readonly copies = new Map<string, Promise<ResolvedInput>>();

  constructor(private readonly scratch: Scratch) {}

  resolve(source: FileSource): Promise<ResolvedInput> {
    const path = checkReadable(source);
    const { prefix, several = [path] } = source;
    const key = JSON.stringify([several, prefix]);
    const copy =
      this.copies.get(key) ??
      this.copy(path, prefix === undefined ? readFiles(several) : readFolder(path, prefix));
    this.copies.set(key, copy);
    return copy;
  }

  /** The digest alone. A small file that can be read again is not copied for that, since a cached run needs no copy. */
  async digestOf(source: FileSource): Promise<{ digest: string }> {
    const path = checkReadable(source);
    const status = path === STANDARD_INPUT ? undefined : statSync(path);
    if (
      source.several?.at(1) ||
      !status?.isFile() ||
      status.size > SMALL_BYTES ||
      path.startsWith('/dev/')
    )
      return this.resolve(source);
    const hash = createHash('sha256');
    for await (const chunk of readBytes(path)) hash.update(chunk);
    return { digest: hash.digest('hex') };
  }

  private async copy(original: string, content: AsyncIterable<Uint8Array>): Promise<ResolvedInput> {
    const path = join(this.scratch.make(), 'input');
    const hash = createHash('sha256');
    writeFileSync(path, '');
    for await (const chunk of content) {
      hash.update(chunk);
      appendFileSync(path, chunk);
    }
    return { path, label: labelOf(original), digest: hash.digest('hex') };
  }
}
