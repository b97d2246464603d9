import {
  isNodeOutput,
  withAncestors,
  type GraphNode,
  type NodeOutput,
  type Source,
  type Variant,
} from '../graph/pipeline/graph.js';
import * as types from '../stages/types.js';
import { addedNode } from './added-node.js';
import { inputsOf, nodeOf, outputsOf } from './by-type.js';

type Inputs = GraphNode['inputs'];

/** The node that gives the first columns of the table, in each repeat. */
function headline({ table }: Variant): GraphNode[] {
  return table.at(0)?.[1].map(({ node }) => node) ?? [];
}

function intervalInputs(variant: Variant): Inputs | undefined {
  const [first, ...repeats] = outputsOf(headline(variant), types.segments);
  return first && { segments: [first], repeats };
}

/** The n-best lists that a node reads, unless it chooses among those of several systems. */
function soleNbest(node: GraphNode | undefined): Source[] {
  const lists = inputsOf(node, types.nbest);
  return lists.length === 1 ? lists : [];
}

/** The search that made some n-best lists, however often they were reranked since. */
function decoderOf([lists]: Source[]): GraphNode | undefined {
  const earlier = soleNbest(nodeOf(lists));
  return earlier.length > 0 ? decoderOf(earlier) : nodeOf(lists);
}

/** The layers of the very sentences that a decoder translates, among all that it depends on. */
function layersOf(decoder: GraphNode | undefined): NodeOutput[] {
  const [sentences] = inputsOf(decoder, types.sentences).filter(isNodeOutput);
  if (!decoder || !sentences) return [];
  return outputsOf(withAncestors([decoder]), types.layer).filter(({ node }) =>
    inputsOf(node, types.sentences)
      .filter(isNodeOutput)
      .some((edge) => edge.node === sentences.node && edge.port === sentences.port),
  );
}

function packInputs(variant: Variant): Inputs | undefined {
  const { model, files } = variant;
  const scorer = headline(variant).at(0);
  const translations =
    inputsOf(scorer, types.translations).at(0) ??
    model?.output ??
    [...files.values()].find(({ type }) => type.name === types.translations.name);
  if (!translations) return undefined;
  const nbest = soleNbest(nodeOf(translations));
  const decoder = decoderOf(nbest);
  return {
    translations: [translations],
    pairs: [...inputsOf(scorer, types.pairs), ...(model ? [model.input] : [])].slice(0, 1),
    segments: scorer ? outputsOf([scorer], types.segments).slice(0, 1) : [],
    sentences: inputsOf(decoder, types.sentences).slice(0, 1),
    nbest,
    layers: layersOf(decoder),
  };
}

/** Adds the report's heavy work to a variant as nodes, so that it is cached like any other. */
export async function withReportNodes(variant: Variant): Promise<Variant> {
  const [interval, pack] = [intervalInputs(variant), packInputs(variant)];
  const table = [...variant.table];
  if (interval) table.push(['', [await addedNode(variant, 'interval', interval)]]);
  return { ...variant, table, report: pack && (await addedNode(variant, 'pack', pack)) };
}
