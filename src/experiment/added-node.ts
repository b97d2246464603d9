import type { GraphNode, NodeOutput, Variant } from '../graph/pipeline/graph.js';
import type { Setting } from '../graph/pipeline/located.js';
import { checkParams } from '../graph/pipeline/params.js';
import { loadStage } from '../graph/stage-module.js';
import { MAIN } from '../graph/stage.js';
import { catalog } from '../stages/catalog.js';

/** A node of a built-in stage, under a name that the pipeline does not use. */
export async function addedNode(
  variant: Variant,
  stageName: string,
  inputs: GraphNode['inputs'],
  params: readonly Setting[] = [],
): Promise<NodeOutput> {
  const module = catalog.stages.get(stageName) as string;
  const stage = await loadStage(module);
  let name = stageName;
  while (variant.nodes.has(name)) name = `report-${name}`;
  const node = {
    id: `${variant.name}/${name}`,
    name,
    stage,
    module,
    params: checkParams(stage, params, { place: {} }),
    resources: variant.resourcesOf(stageName),
    inputs: Object.fromEntries(Object.entries(inputs).filter(([, edges]) => edges.length > 0)),
  };
  return { node, port: MAIN, type: stage.definition.output };
}
