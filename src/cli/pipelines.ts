import { InputError } from '../errors.js';
import { Cache } from '../graph/cache/cache.js';
import { unknownName } from '../graph/explain.js';
import { compilePipeline } from '../graph/pipeline/compile.js';
import type { GraphNode, Pipeline } from '../graph/pipeline/graph.js';
import { runNodes, type NodeResult } from '../graph/run/scheduler.js';
import { catalog } from '../stages/parts/catalog.js';
import { Progress } from './progress.js';

export interface PipelineOptions {
  set?: string[];
  variant?: string[];
}

export interface RunOptions extends PipelineOptions {
  cache: string;
  threads: number;
}

/** The pipeline, with only the variants that were asked for. */
export async function openPipeline(
  name: string,
  { set = [], variant: wanted }: PipelineOptions,
): Promise<Pipeline> {
  const pipeline = await compilePipeline(name, set, catalog);
  const names = pipeline.variants.map((variant) => variant.name);
  for (const variant of wanted ?? []) {
    if (!names.includes(variant)) throw new InputError(unknownName('variant', variant, names));
  }
  return {
    ...pipeline,
    variants: pipeline.variants.filter((variant) => wanted?.includes(variant.name) ?? true),
  };
}

export function openCache(folder: string): Cache {
  const cache = new Cache(folder);
  process.on('exit', () => cache.scratch.remove());
  return cache;
}

/** Runs what is not cached, with progress on standard error. */
export async function update(
  nodes: readonly GraphNode[],
  options: RunOptions,
): Promise<Map<GraphNode, NodeResult>> {
  const progress = new Progress();
  try {
    const results = await runNodes(nodes, openCache(options.cache), options.threads, progress);
    progress.summarize();
    return results;
  } finally {
    progress.stop();
  }
}
