import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeKey } from '../cache/code-hash.js';
import { checksumsOf, fileOf, readEntry, type Entry } from '../cache/entry.js';
import type { Fingerprint } from '../cache/fingerprint.js';
import { modulesOf, type GraphNode, type Source } from '../pipeline/graph.js';
import type { ResolvedInput } from './input-files.js';

export function inputFromEntry(entry: Entry, port: string): ResolvedInput {
  return { ...fileOf(entry, port), digest: entry.outputs[port].digest };
}

/** With the arrays of a model. */
function sizeOf({ path }: ResolvedInput): number {
  const outputs = Object.values(readEntry(dirname(path))?.outputs ?? {});
  const output = outputs.find(({ file }) => file === basename(path));
  const paths = output ? checksumsOf(output).map(([file]) => join(dirname(path), file)) : [path];
  return paths.reduce((sum, file) => sum + statSync(file).size, 0);
}

export function sizeOfInputs(inputs: Record<string, ResolvedInput[]>): number {
  return Object.values(inputs)
    .flat()
    .reduce((sum, file) => sum + sizeOf(file), 0);
}

/** Applies `resolve` to all of a node's inputs side by side. */
export async function resolveInputs<T>(
  node: GraphNode,
  resolve: (source: Source) => T | Promise<T>,
): Promise<Record<string, T[]>> {
  const ports = Object.entries(node.inputs).map(async ([port, sources]) => {
    return [port, await Promise.all(sources.map(async (source) => resolve(source)))] as const;
  });
  return Object.fromEntries(await Promise.all(ports));
}

export async function fingerprintOf(
  node: GraphNode,
  inputs: Record<string, { digest: string }[]>,
): Promise<Fingerprint> {
  const digests = Object.entries(inputs).map(
    ([port, files]) => [port, files.map(({ digest }) => digest)] as const,
  );
  return {
    stage: node.stage.definition.name,
    ...(await codeKey(modulesOf(node))),
    params: node.params,
    inputs: Object.fromEntries(digests),
  };
}
