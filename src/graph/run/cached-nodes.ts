import type { Cache } from '../cache/cache.js';
import type { Entry } from '../cache/entry.js';
import { keyOf } from '../cache/fingerprint.js';
import { isNodeOutput, sourcesOf, type GraphNode, type Target } from '../pipeline/graph.js';
import type { InputFiles } from './input-files.js';
import { fingerprintOf, resolveInputs } from './node-inputs.js';

/** The entries of the nodes that are cached along with all their ancestors, by the manifests alone. Ancestors must come first. */
export async function findCached(
  nodes: readonly GraphNode[],
  cache: Cache,
  files: InputFiles,
): Promise<Map<GraphNode, Entry>> {
  const entries = new Map<GraphNode, Entry>();
  for (const node of nodes) {
    if (sourcesOf(node).some((source) => isNodeOutput(source) && !entries.has(source.node)))
      continue;
    const inputs = await resolveInputs<{ digest: string }>(node, (source) =>
      isNodeOutput(source)
        ? (entries.get(source.node) as Entry).outputs[source.port]
        : files.digestOf(source),
    );
    const { entry } = await cache.find(keyOf(await fingerprintOf(node, inputs)), []);
    if (entry) entries.set(node, entry);
  }
  return entries;
}

/** Checks those of the entries' outputs that will be read: the targets, and the inputs of the other nodes. Most are neither. */
export async function areSound(
  entries: ReadonlyMap<GraphNode, Entry>,
  nodes: readonly GraphNode[],
  targets: readonly Target[],
  cache: Cache,
): Promise<boolean> {
  const others = nodes.filter((node) => !entries.has(node));
  const read = [...targets, ...others.flatMap(sourcesOf).filter(isNodeOutput)];
  for (const [node, { fingerprint }] of entries) {
    const ports = new Set(read.flatMap((output) => (output.node === node && output.port) || []));
    if (ports.size > 0 && !(await cache.find(keyOf(fingerprint), [...ports])).entry) return false;
  }
  return true;
}
