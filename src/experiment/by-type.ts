import {
  isNodeOutput,
  type GraphNode,
  type NodeOutput,
  type Source,
} from '../graph/pipeline/graph.js';
import type { RecordType } from '../graph/ports.js';
import { inputPorts, outputPorts } from '../graph/stage.js';

/** The edges that bring records of a type into a node. Types mean the same in every pipeline, and names do not. */
export function inputsOf(node: GraphNode | undefined, { name }: RecordType): Source[] {
  if (!node) return [];
  return [...inputPorts(node.stage.definition)].flatMap(([port, { type }]) =>
    type.name === name ? (node.inputs[port] ?? []) : [],
  );
}

/** The outputs of some nodes that give records of a type. */
export function outputsOf(nodes: readonly GraphNode[], { name }: RecordType): NodeOutput[] {
  return nodes.flatMap((node) =>
    [...outputPorts(node.stage.definition)].flatMap(([port, type]) =>
      type.name === name ? [{ node, port, type }] : [],
    ),
  );
}

/** The node that an edge comes from, unless it comes from a file. */
export function nodeOf(source: Source | undefined): GraphNode | undefined {
  return source && isNodeOutput(source) ? source.node : undefined;
}
