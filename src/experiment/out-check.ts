import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../errors.js';
import { isFolder, isThere } from '../files/folders.js';
import { CACHE_FILES } from '../files/log-file.js';
import { checkNotOfModel } from '../graph/bundle/own-files.js';
import { filesIn } from '../graph/pipeline/folder.js';
import {
  isNodeOutput,
  neededNodes,
  sourcesOf,
  STANDARD_INPUT,
  type Variant,
} from '../graph/pipeline/graph.js';
import { displayPath } from '../graph/pipeline/yaml-file.js';
import { styleForFile } from '../stages/render.js';
import { viewOf } from '../stages/views.js';
import { finishDelivery } from './out-delivery.js';
import {
  MODEL_FOLDER,
  MODEL_MANIFEST,
  OutLedger,
  TOP_FILES,
  type Ownership,
} from './out-ledger.js';

const MOST_LISTED = 8;
const REASONS = {
  theirs: 'no run is known to have written it',
  changed: 'it has been edited since a run wrote it',
  input: 'this run reads it',
};

/** What a run writes into a variant's folder, as far as that is known before its model is. */
export function plannedFiles({ files, model }: Variant): string[] {
  return [...files.keys(), ...(model ? [MODEL_FOLDER, MODEL_MANIFEST] : [])];
}

/** The same for every path to one file. */
function identityOf(path: string): string | undefined {
  try {
    const status: BigIntStats =
      path === STANDARD_INPUT ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return status.isFile() ? `${status.dev} ${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function inputsOf(variants: readonly Variant[]): Set<string | undefined> {
  const paths = neededNodes(variants)
    .flatMap(sourcesOf)
    .flatMap((source) => {
      if (isNodeOutput(source) || source.path === undefined) return [];
      const { path, prefix } = source;
      return prefix !== undefined && isFolder(path)
        ? filesIn(path, prefix).map((name) => join(path, name))
        : (source.several ?? path);
    });
  return new Set([...new Set(paths)].flatMap((path) => identityOf(path) ?? []));
}

function listed(lines: readonly string[]): string[] {
  const more = lines.length - MOST_LISTED;
  return [...lines.slice(0, MOST_LISTED), ...(more > 0 ? [`and ${more} more`] : [])];
}

/** Fails if writing the variants would replace anything but an earlier run's output. Returns the other files in their folders, which stay. */
export function checkReplaceable(
  folder: string,
  variants: readonly Variant[],
  ledger: OutLedger,
): string[] {
  const inputs = inputsOf(variants);
  const [obstacles, kept]: string[][] = [[], []];
  function weigh(path: string, owner: Ownership, isPlanned: boolean): void {
    const reason =
      (owner === 'ours' || isPlanned) && inputs.has(identityOf(path)) ? 'input' : owner;
    if (reason === 'ours') return;
    if (isPlanned || reason === 'input') obstacles.push(`${displayPath(path)}: ${REASONS[reason]}`);
    else if (!Object.values(CACHE_FILES).includes(basename(path))) kept.push(displayPath(path));
  }
  for (const file of TOP_FILES) weigh(join(folder, file), ledger.ownerOfTop(file), true);
  for (const variant of variants) {
    const [path, planned] = [join(folder, variant.name), plannedFiles(variant)];
    if (TOP_FILES.includes(variant.name.toLowerCase()))
      obstacles.push(`${displayPath(path)}: a variant has its name`);
    else if (isThere(path) && !isFolder(path)) weigh(path, 'theirs', true);
    for (const [file, owner] of ledger.ownersIn(variant.name, planned)) {
      const isEmptyModel = file === MODEL_FOLDER && lstatSync(join(path, file)).isDirectory();
      if (!isEmptyModel)
        weigh(
          join(path, file),
          owner,
          planned.includes(file) || variant.files.has(file.split('/')[0]),
        );
    }
  }
  if (obstacles.length === 0) return listed(kept);
  throw new InputError({
    file: displayPath(folder),
    cause: `--out would replace what is not its to replace:${listed(obstacles)
      .map((line) => `\n  - ${line}`)
      .join('')}`,
    cure: 'Move such files away, or give another --out.',
  });
}

/** Finds what would stop `--out` before the work is done, not after. */
export async function prepareOut(
  folder: string,
  variants: readonly Variant[],
  note: (message: string) => void,
): Promise<void> {
  for (const [file, { type }] of variants.flatMap(({ files }) => [...files])) {
    if (styleForFile(file) === 'readable' || viewOf(type).text) continue;
    throw new InputError({
      cause: `the output ${file} would hold ${type.name}, which has no text format`,
      cure: 'End its name with .ndjson.',
    });
  }
  checkNotOfModel(folder);
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  await finishDelivery(folder);
  const kept = checkReplaceable(folder, variants, new OutLedger(folder));
  if (kept.length > 0) note(`--out keeps what no run wrote: ${kept.join(', ')}`);
}
