import { neededNodes } from '../../graph/pipeline/graph.js';
import { planNodes } from '../../graph/run/plan.js';
import { formatTable, printResult } from '../output.js';
import { openCache, openPipeline, type RunOptions } from '../pipelines.js';

export async function plan(name: string, options: RunOptions): Promise<void> {
  const { variants } = await openPipeline(name, options);
  const nodes = await planNodes(neededNodes(variants), openCache(options.cache));
  await printResult(nodes, () =>
    formatTable(
      ['node', 'stage', 'status', 'why'],
      nodes.map(({ id, stage, status, why }) => [id, stage, status, why]),
    ),
  );
}
