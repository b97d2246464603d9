import { errorMessage } from '../errors.js';
import { trustOwnCode } from '../graph/bundle/write.js';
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
import { passCorrectionsOn } from './out-corrections.js';
import { writeOutFolder } from './out-folder.js';

export interface RunSettings extends Budget {
  cache: string;
  executor?: 'local' | 'slurm';
  out?: string;
  /** The `name=value` texts that the pipeline was opened with, for run.json. */
  set?: readonly string[];
  /** Stops the run, or says that its results will no longer be read. */
  signal?: AbortSignal;
}

export interface ExperimentListener extends RunListener {
  planned(nodes: readonly GraphNode[]): void;
  noted(message: string): void;
}

/** Brings some nodes of a pipeline up to date. Their entries are safe from pruning until the signal comes or the process ends. */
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
    settings.signal?.throwIfAborted();
    settings.signal?.addEventListener('abort', cache.claims.release);
    return new FinishedRun(pipeline, results);
  } catch (error) {
    cache.claims.release();
    throw error;
  } finally {
    // A program may go on long after the run.
    cache.scratch.remove();
  }
}

/** The model folders are worth having even if their code cannot be recorded as the user's. */
async function trustModels(
  run: FinishedRun,
  cache: string,
  listener: ExperimentListener,
): Promise<void> {
  const { scratch } = new Cache(cache);
  try {
    for (const { model } of run.pipeline.variants)
      if (model) await trustOwnCode(scratch, model, run.entryOf);
  } catch (error) {
    listener.warned(
      `${errorMessage(error)}\n  Then run \`ctxsmt trust MODEL\`, or the models with code of your own will be refused.`,
    );
  } finally {
    scratch.remove();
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
  if (out) await prepareOut(out, variants, (message) => listener.noted(message));
  const finished = await update(pipeline, targetsOf(variants), settings, listener);
  if (!out) return finished;
  await trustModels(finished, settings.cache, listener);
  await writeOutFolder(out, finished, [...set]);
  await passCorrectionsOn(out, variants, (message) => listener.noted(message));
  return finished;
}
