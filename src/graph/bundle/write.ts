import { constants, copyFileSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checksumsOf, type Entry } from '../cache/entry.js';
import { removeTree } from '../cache/scratch.js';
import {
  isNodeOutput,
  sourcesOf,
  withAncestors,
  type GraphNode,
  type NodeOutput,
  type Source,
} from '../pipeline/graph.js';
import { OWN_CODE } from '../stage-module.js';
import {
  BUNDLE_FORMAT,
  BUNDLE_MANIFEST,
  BUNDLE_VERSION,
  type Bundle,
  type Edge,
} from './manifest.js';

/** Writes the stretch of the graph from `input` to `output` as a model folder, in place of any that is there. */
export function writeBundle(
  folder: string,
  { input, output }: { input: NodeOutput; output: NodeOutput },
  entryOf: (node: GraphNode) => Entry,
): void {
  const isText = (source: Source): boolean =>
    isNodeOutput(source) && source.node === input.node && source.port === input.port;
  const steps = new Set<GraphNode>();
  const isLive = (source: Source): boolean =>
    isText(source) || (isNodeOutput(source) && steps.has(source.node));
  for (const node of withAncestors([output.node]))
    if (sourcesOf(node).some(isLive)) steps.add(node);

  const draft = `${folder}.partial`;
  removeTree(draft);
  mkdirSync(draft, { recursive: true });
  const checksums: Bundle['checksums'] = {};
  let limitation: string | undefined;

  function edgesOf(source: Source, user: GraphNode): Edge[] {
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
      if (!(copy in checksums))
        copyFileSync(join(entry.folder, original), join(draft, copy), constants.COPYFILE_FICLONE);
      checksums[copy] = hash;
    }
    return [{ file }];
  }

  try {
    const described = [...steps].map((node) => ({
      name: node.name,
      stage: node.stage.definition.name,
      module: node.module.startsWith(OWN_CODE) ? undefined : node.module,
      params: node.params,
      inputs: Object.fromEntries(
        Object.entries(node.inputs).map(([port, sources]) => [
          port,
          sources.flatMap((s) => edgesOf(s, node)),
        ]),
      ),
    }));
    const [last = { text: true }] = edgesOf(output, output.node);
    const bundle: Bundle = {
      format: BUNDLE_FORMAT,
      version: BUNDLE_VERSION,
      steps: described,
      output: last,
      checksums,
      limitation,
    };
    writeFileSync(join(draft, BUNDLE_MANIFEST), `${JSON.stringify(bundle, null, 2)}\n`);
    removeTree(folder);
    renameSync(draft, folder);
  } finally {
    removeTree(draft);
  }
}
