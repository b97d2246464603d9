import { InputError } from '../../errors.js';
import { unknownName } from '../../graph/explain.js';
import { neededNodes } from '../../graph/pipeline/graph.js';
import { outputOf } from '../../graph/pipeline/link.js';
import { MAIN } from '../../graph/stage.js';
import { FinishedRun } from '../finished-run.js';
import { printLines } from '../output.js';
import { openPipeline, update, type RunOptions } from '../pipelines.js';
import { renderAll } from '../render.js';

/** A node goes by its id, or by its name in the first variant that has it. */
export async function cat(
  name: string,
  reference: string,
  options: RunOptions & { text?: boolean; raw?: boolean },
): Promise<void> {
  const pipeline = await openPipeline(name, options);
  const nodes = pipeline.variants.flatMap((variant) =>
    [...variant.nodes.values()].flatMap((node) =>
      [node.name, `${variant.name}/${node.name}`].map((id) => ({ id, node })),
    ),
  );
  nodes.push(...neededNodes(pipeline.variants).map((node) => ({ id: node.id, node })));
  const [, id = reference, port = MAIN] = /^(.*)\.([^./]+)$/.exec(reference) ?? [];
  const node = nodes.find((named) => named.id === id)?.node;
  if (!node)
    throw new InputError(unknownName('node', id, new Set(nodes.map((named) => named.node.id))));
  const output = outputOf(node, port, { place: {} });
  const finished = new FinishedRun(pipeline, await update([node], options));
  await printLines(
    renderAll(
      finished.read(output),
      output.type,
      options.text ? 'text' : options.raw ? 'raw' : 'readable',
    ),
  );
}
