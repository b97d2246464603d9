import { errorMessage, UsageError } from '../errors.js';
import { Cache } from '../graph/cache/cache.js';
import { unknownName } from '../graph/explain.js';
import { compilePipeline } from '../graph/pipeline/compile.js';
import {
  isNodeOutput,
  neededNodes,
  sourcesOf,
  type GraphNode,
  type Pipeline,
  type Variant,
} from '../graph/pipeline/graph.js';
import { checkReadable } from '../graph/run/input-files.js';
import { overBudget } from '../graph/run/memory.js';
import { runNodes, type Cluster, type NodeResult } from '../graph/run/scheduler.js';
import type { Budget } from '../graph/run/threads.js';
import { catalog } from '../stages/parts/catalog.js';
import { Progress } from './progress.js';
import { withReportNodes } from './report/added-nodes.js';

export interface PipelineOptions {
  set?: string[];
  variant?: string[];
  executor?: 'local' | 'slurm';
  partition?: string;
  cpus?: number;
  time?: string;
}

export interface RunOptions extends PipelineOptions, Budget {
  cache: string;
}

/** Why a variant cannot run, if it is for want of a data set. */
function missingDataset(variant: Variant): string | undefined {
  for (const source of neededNodes([variant]).flatMap(sourcesOf)) {
    try {
      if (!isNodeOutput(source) && source.dataset) checkReadable(source);
    } catch (error) {
      return errorMessage(error);
    }
  }
  return undefined;
}

/** The variants that have their data sets, with a warning about the rest. If none has, all, so that the run fails. */
function runnable(variants: Variant[]): Variant[] {
  const reasons = variants.map(missingDataset);
  if (reasons.every(Boolean)) return variants;
  for (const reason of new Set(reasons.filter(Boolean))) {
    const names = variants.filter((_, v) => reasons[v] === reason).map(({ name }) => name);
    process.stderr.write(`warning skipping ${names.join(', ')}: ${reason}\n`);
  }
  return variants.filter((_, v) => !reasons[v]);
}

function named(variants: Variant[], wanted: readonly string[]): Variant[] {
  const names = variants.map(({ name }) => name);
  for (const name of wanted)
    if (!names.includes(name)) throw new UsageError(unknownName('variant', name, names));
  return variants.filter(({ name }) => wanted.includes(name));
}

/** The pipeline with the variants that were asked for, or else with all that can run. */
export async function openPipeline(
  name: string,
  { set, variant: wanted, executor, partition, cpus, time }: PipelineOptions,
): Promise<Pipeline> {
  const resources = { partition, cpus, time };
  const [flag] = Object.entries(resources).find(([, value]) => value !== undefined) ?? [];
  if (flag && executor !== 'slurm')
    throw new UsageError({ cause: `--${flag} is for Slurm jobs`, cure: 'Add --executor slurm.' });
  const pipeline = await compilePipeline(
    name,
    { set, resources, select: (all) => (wanted ? named(all, wanted) : runnable(all)) },
    catalog,
  );
  return { ...pipeline, variants: await Promise.all(pipeline.variants.map(withReportNodes)) };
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
  const cache = openCache(options.cache);
  const openSlurm = async (): Promise<Cluster> => {
    const { SlurmCluster } = await import('../graph/slurm/executor.js');
    return SlurmCluster.open(cache, options.threads, progress);
  };
  try {
    const cluster = options.executor === 'slurm' ? openSlurm : undefined;
    const results = await runNodes(nodes, cache, options, progress, cluster);
    progress.summarize();
    const excess = overBudget(options.memory);
    if (excess) progress.warned(excess);
    return results;
  } finally {
    progress.stop();
  }
}
