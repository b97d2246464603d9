import { basename, resolve } from 'node:path';
import { describeIssue } from '../explain.js';
import { STANDARD_INPUT, type FileSource } from './graph.js';
import type { NodeDeclaration } from './load.js';
import { errorAt, madeFrom, type Located, type Setting } from './located.js';
import { corporaNamed } from './paths.js';
import { inlineNodeSchema } from './schema.js';
import { isMapping, type Scope } from './scope.js';

/** One edge of an input with its vars filled in: a reference to a node, a file, or a node that is declared in place. */
export type Edge =
  | { reference: Located }
  | { file: FileSource; optional: boolean }
  | { inline: NodeDeclaration; description: string };

function fileSource(edge: Located<Record<string, unknown>>, scope: Scope): FileSource {
  const { file, else: fallback, hint, dataset, prefix, part, several } = edge.value;
  const first = scope.fill({ ...edge, value: file });
  const filled =
    first.value === null && fallback ? scope.fill({ ...edge, value: fallback }) : first;
  const { value, base, unset } = filled;
  const { place } = filled.cause ?? filled;
  const source = {
    place,
    unset,
    dataset: dataset === true,
    prefix: typeof prefix === 'string' ? prefix : undefined,
    hint: typeof hint === 'string' ? hint : undefined,
  };
  if (value === null) return source;
  if ((part ?? several) && (typeof value === 'string' || Array.isArray(value))) {
    const { paths, mayBeParallel } = corporaNamed(value, base);
    if (part && mayBeParallel) return { ...source, path: paths[Number(part) - 1] };
    if (part === 2 || paths.length === 0) return source;
    return { ...source, path: paths[0], several: paths };
  }
  if (part === 2) return source;
  if (typeof value !== 'string' && typeof value !== 'number')
    throw errorAt(filled, { cause: 'one path should stand here, as { file: PATH }' });
  return { ...source, path: value === STANDARD_INPUT ? value : resolve(base, String(value)) };
}

/** The node of `{ stage: ./fertility.mjs, inputs: align }`, which is called `fertility`. */
function inlineNode(edge: Located): Edge {
  const filled = { ...edge, literal: true };
  const { data: node, error } = inlineNodeSchema.safeParse(edge.value);
  if (error)
    throw errorAt(
      edge,
      describeIssue(error, 'key', () => Object.keys(inlineNodeSchema.shape)),
    );
  const settings = (map?: Record<string, unknown> | null): Setting[] =>
    Object.entries(map ?? {}).map(([name, value]) => ({
      name: { ...filled, value: name },
      value: { ...filled, value },
    }));
  const name = basename(node.stage)
    .replace(/\.\w+$/, '')
    .replace(/[^\w+-]|^\W/g, '_');
  return {
    description: JSON.stringify([edge.base, node]),
    inline: {
      name: { ...filled, value: name },
      stage: { ...filled, value: node.stage },
      loops: [],
      params: settings(node.params),
      inputs: settings(typeof node.inputs === 'string' ? { '': node.inputs } : node.inputs),
      resources: [],
    },
  };
}

/** All that an input names, as a flat list. `seen` gets each value that was filled in on the way. */
export function edgesOf(edges: Located, scope: Scope, seen: Located[]): Edge[] {
  const { value } = edges;
  if (Array.isArray(value))
    return value.flatMap((item: unknown) => edgesOf({ ...edges, value: item }, scope, seen));
  if (isMapping(value) && 'file' in value)
    return [{ file: fileSource({ ...edges, value }, scope), optional: value.optional === true }];
  if (isMapping(value) && 'stage' in value) return [inlineNode(scope.fill(edges))];
  if (isMapping(value))
    throw errorAt(edges, {
      cause: 'expected a node, { file: PATH } or { stage: PATH, inputs: NODE }',
    });
  const filled = scope.fill(edges);
  seen.push(filled);
  if (filled.value === null) return [];
  if (typeof filled.value === 'object') return edgesOf({ ...filled, literal: true }, scope, seen);
  return [{ reference: madeFrom({ ...edges, value: filled.value }, filled) }];
}
