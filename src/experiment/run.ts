import { Cache } from '../graph/cache/cache.js';
import {
  namedOutputs,
  targetsOf,
  withAncestors,
  type GraphNode,
  type Pipeline,
  type Target,
} from '../graph/pipeline/graph.js';
import { displayPath } from '../graph/pipeline/yaml-file.js';
import { overBudget } from '../graph/run/memory.js';
import { runNodes, type Cluster, type RunListener } from '../graph/run/scheduler.js';
import type { Budget } from '../graph/run/threads.js';
import { FinishedRun } from './finished-run.js';
import { noteLines } from './notes.js';
import { prepareOut } from './out-check.js';
import { writeOutFolder } from './out-folder.js';

export interface RunSettings extends Budget {
  cache: string;
  executor?: 'local' | 'slurm';
  out?: string;
  /** The `name=value` texts that the pipeline was opened with, for run.json. */
  set?: readonly string[];
  signal?: AbortSignal;
}

export interface ExperimentListener extends RunListener {
  planned(nodes: readonly GraphNode[]): void;
  noted(message: string): void;
}

/** Brings some nodes of a pipeline up to date. */
export async function update(
  pipeline: Pipeline,
  targets: readonly Target[],
  settings: RunSettings,
  listener: ExperimentListener,
): Promise<FinishedRun> {
  const cache = new Cache(settings.cache);
  const openSlurm = async (): Promise<Cluster> => {
    const { SlurmCluster } = await import('../graph/slurm/executor.js');
    return SlurmCluster.open(cache, settings.threads, listener);
  };
  try {
    listener.planned(withAncestors(targets.map(({ node }) => node)));
    const cluster = settings.executor === 'slurm' ? openSlurm : undefined;
    const results = await runNodes(targets, cache, settings, listener, cluster);
    const excess = overBudget(settings.memory);
    if (excess) listener.warned(excess);
    return new FinishedRun(pipeline, results);
  } finally {
    // A program may go on long after the run.
    cache.scratch.remove();
  }
}

/** Makes all the outputs of a pipeline, and writes them to the folder `out` if there is one. */
export async function runExperiment(
  pipeline: Pipeline,
  settings: RunSettings,
  listener: ExperimentListener,
): Promise<FinishedRun> {
  const { variants, path } = pipeline;
  const { out, set = [] } = settings;
  if (variants.every((variant) => namedOutputs(variant).length === 0)) {
    listener.warned(
      `${displayPath(path)} has no outputs, so its nodes only fill the cache\n  Name scores under \`outputs: table\` or files under \`outputs: files\`, or print a node with \`ctxsmt cat\`.`,
    );
  }
  for (const line of noteLines(pipeline)) listener.noted(line);
  if (out) prepareOut(out, variants, (message) => listener.noted(message));
  const finished = await update(pipeline, targetsOf(variants), settings, listener);
  if (out) await writeOutFolder(out, finished, [...set]);
  return finished;
}
