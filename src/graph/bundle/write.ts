import { constants, copyFileSync, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checksumsOf, isUntouched, type Entry } from '../cache/entry.js';
import { sha256 } from '../cache/fingerprint.js';
import type { Scratch } from '../cache/scratch.js';
import {
  isNodeOutput,
  modulesOf,
  ownModuleOf,
  sourcesOf,
  withAncestors,
  type GraphNode,
  type NodeOutput,
  type Source,
  type Variant,
} from '../pipeline/graph.js';
import {
  BUNDLE_MANIFEST,
  HEADER,
  manifestOf,
  modulesIn,
  type Bundle,
  type Edge,
} from './manifest.js';
import { codeIn, packagesBehind } from './reach.js';
import { grantTrust } from './trust.js';
import { userCode, writeUserCode } from './user-code.js';

function isSame(source: Source, { node, port }: NodeOutput): boolean {
  return isNodeOutput(source) && source.node === node && source.port === port;
}

/** The stretch of the graph from `input` to `output` as a manifest, with the place of each model's file in the cache, and the user's code. */
async function describe(
  { input, output, keep, replaces }: NonNullable<Variant['model']>,
  entryOf: (node: GraphNode) => Entry,
): Promise<{ bundle: Bundle; originals: Map<string, string>; code: Map<string, string> }> {
  const isText = (source: Source): boolean => isSame(source, input);
  const steps = new Set<GraphNode>();
  const isLive = (source: Source): boolean =>
    isText(source) || (isNodeOutput(source) && steps.has(source.node));
  for (const node of withAncestors([output.node]))
    if (sourcesOf(node).some(isLive)) steps.add(node);

  const code = await userCode([...steps].flatMap(modulesOf));
  const originals = new Map<string, string>();
  const checksums: Bundle['checksums'] = {};
  let limitation: string | undefined;

  function edgesOf(given: Source, user: GraphNode): Edge[] {
    const source = keep && replaces && isSame(given, replaces) ? keep : given;
    if (isText(source)) return [{ text: true }];
    if (isNodeOutput(source) && steps.has(source.node))
      return [{ step: source.node.name, port: source.port }];
    if (!isNodeOutput(source) || source.type.form !== 'model') {
      limitation ??= `its step \`${user.name}\` reads a file or records that belong to the test set`;
      return [];
    }
    const entry = entryOf(source.node);
    const stored = entry.outputs[source.port];
    const file = `${source.node.name}.${stored.file}`;
    for (const [original, hash] of checksumsOf(stored)) {
      const copy = original === stored.file ? file : original;
      originals.set(copy, join(entry.folder, original));
      checksums[copy] = hash;
    }
    return [{ file, module: code.get(ownModuleOf(source) ?? '') }];
  }

  for (const [url, file] of code) {
    checksums[file] = sha256(readFileSync(new URL(url)));
  }
  if (new Set([...steps].map(({ name }) => name)).size < steps.size)
    limitation = 'it combines the outputs of several variants';
  const described = [...steps].map((node) => ({
    name: node.name,
    stage: node.stage.definition.name,
    module: code.get(node.module),
    params: node.params,
    inputs: Object.fromEntries(
      Object.entries(node.inputs).map(([port, sources]) => [
        port,
        sources.flatMap((s) => edgesOf(s, node)),
      ]),
    ),
  }));
  const [last = { text: true }] = edgesOf(output, output.node);
  const kept = keep && { [keep.type.name]: edgesOf(keep, keep.node)[0] };
  if (limitation)
    return {
      bundle: { ...HEADER, steps: [], output: { text: true }, checksums: {}, limitation },
      originals: new Map(),
      code: new Map(),
    };
  return {
    bundle: { ...HEADER, steps: described, output: last, kept, checksums },
    originals,
    code,
  };
}

/** Never a link into the cache: damage to an entry must not reach a model. */
function linkOrCopy(twin: string | undefined, original: string, path: string): void {
  try {
    if (twin) return linkSync(twin, path);
  } catch {
    // The file system has no hard links.
  }
  copyFileSync(original, path, constants.COPYFILE_FICLONE);
}

/**
 * Writes a new model folder. If the one at `earlier` is the same, its files serve again. `copies` has,
 * by checksum, the files of the folders written before. Variants have their largest files in common,
 * and share them by hard links.
 */
export async function writeBundle(
  folder: string,
  earlier: string,
  copies: Map<string, string>,
  ...model: Parameters<typeof describe>
): Promise<void> {
  const { bundle, originals, code } = await describe(...model);
  const isUnchanged =
    isUntouched(earlier, BUNDLE_MANIFEST, [BUNDLE_MANIFEST, ...originals.keys()], 'mtimeMs') &&
    readFileSync(join(earlier, BUNDLE_MANIFEST), 'utf8') === manifestOf(bundle);
  mkdirSync(folder, { recursive: true });
  for (const [file, original] of originals) {
    const [path, checksum] = [join(folder, file), bundle.checksums[file]];
    mkdirSync(dirname(path), { recursive: true });
    linkOrCopy(isUnchanged ? join(earlier, file) : copies.get(checksum), original, path);
    if (!isUnchanged) copies.set(checksum, path);
  }
  writeUserCode(folder, code);
  writeFileSync(join(folder, BUNDLE_MANIFEST), manifestOf(bundle));
}

/**
 * Records the code that a model's folder gets as the user's own. It is read from a fresh copy, since
 * the real folder keeps whatever others have put into it.
 */
export async function trustOwnCode(
  scratch: Scratch,
  ...model: Parameters<typeof describe>
): Promise<void> {
  const { bundle, code } = await describe(...model);
  if (code.size === 0) return;
  const copy = scratch.make();
  writeUserCode(copy, code);
  const own = (await codeIn(copy, modulesIn(bundle))).slice(0, 1);
  grantTrust([
    ...own,
    ...(await packagesBehind([...code.keys()].map((url) => fileURLToPath(url)))),
  ]);
}
