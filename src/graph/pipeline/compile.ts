import { canonicalJson } from '../cache/fingerprint.js';
import type { Catalog } from '../stage-module.js';
import { parseAssignment } from './assignment.js';
import { expand } from './expand.js';
import {
  isNodeOutput,
  type GraphNode,
  type NodeOutput,
  type Pipeline,
  type Variant,
} from './graph.js';
import { Linker } from './link.js';
import { loadDeclaration, type Setting } from './load.js';
import { errorAt, type Located } from './located.js';

/** Keeps one object for each distinct node, however many variants have it. */
class NodeSet {
  private readonly byDescription = new Map<string, GraphNode>();
  private readonly owners = new Map<GraphNode, string>();

  share(node: GraphNode, variant: string): GraphNode {
    const inputs = Object.entries(node.inputs).map(([port, sources]) => [
      port,
      sources.map((s) =>
        isNodeOutput(s) ? [this.owners.get(s.node), s.node.name, s.port] : s.path,
      ),
    ]);
    const description = canonicalJson([node.name, node.module, node.params, inputs]);
    const known = this.byDescription.get(description);
    if (known) return known;
    this.byDescription.set(description, node);
    this.owners.set(node, variant);
    return node;
  }

  /** Where variants differ on a node, each version takes the name of the first variant that has it. */
  assignIds(): void {
    const nodes = [...this.owners.keys()];
    for (const [node, variant] of this.owners) {
      if (nodes.some((other) => other !== node && other.name === node.name))
        node.id = `${variant}/${node.name}`;
    }
  }
}

/**
 * Reads a pipeline, by path or by shipped name, and checks every variant of it. `assignments` are
 * `name=value` texts: they replace the file's defaults, and a variant's own settings replace them.
 */
export async function compilePipeline(
  pipeline: string,
  assignments: readonly string[],
  catalog: Catalog,
): Promise<Pipeline> {
  const declaration = loadDeclaration(pipeline, catalog);
  const { file, description, show, vars, model } = declaration;
  if (declaration.nodes.size === 0) {
    throw errorAt(file, {
      cause: 'this pipeline has no nodes',
      cure: 'Add `nodes`, or `include` a pipeline.',
    });
  }
  const assigned = assignments.map((text) =>
    parseAssignment(text, (name) => vars.get(name)?.value),
  );
  const nodeSet = new NodeSet();
  const variants: Variant[] = [];
  for (const [name, overrides] of declaration.variants) {
    const expansion = expand(declaration, [...assigned, ...overrides]);
    const linker = await Linker.create(expansion, catalog, (node) => nodeSet.share(node, name));
    const nodes = linker.all();
    const output = (reference: Located, type?: string): NodeOutput | undefined => {
      const found = linker.output({ ...reference, value: expansion.scope.fill(reference).value });
      if (!found || !type || found.type.name === type) return found;
      throw errorAt(reference, {
        cause: `this output takes ${type}, but \`${found.node.name}\` gives ${found.type.name}`,
      });
    };
    const outputs = (settings: Iterable<Setting>, type?: string): Map<string, NodeOutput> =>
      new Map(
        [...settings].flatMap((setting) => {
          const found = output(setting.value, type);
          return found ? [[setting.name.value, found]] : [];
        }),
      );
    const input = model && output(model.input, catalog.outputTypes.modelInput);
    const result = model && output(model.output, catalog.outputTypes.modelOutput);
    variants.push({
      name,
      nodes,
      table: outputs(declaration.table, catalog.outputTypes.table),
      files: outputs(declaration.files.values()),
      model: input && result && { input, output: result },
    });
  }
  nodeSet.assignIds();
  return { path: file.value, description, variants, show };
}
