import { errorMessage, UsageError } from '../errors.js';
import { unknownName } from '../graph/explain.js';
import { compilePipeline, type Request } from '../graph/pipeline/compile.js';
import {
  isNodeOutput,
  neededNodes,
  sourcesOf,
  type Pipeline,
  type Variant,
} from '../graph/pipeline/graph.js';
import { checkReadable } from '../graph/run/input-files.js';
import { catalog } from '../stages/catalog.js';
import { comparisonOf, withComparison } from './comparison.js';
import { withReportNodes } from './report-nodes.js';

export interface Selection extends Request {
  /** By default, all that have their data sets. */
  variants?: readonly string[];
}

/** `isOfSkipped` says that the message is about variants that were left out. */
type Warn = (message: string, isOfSkipped?: boolean) => void;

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
function runnable(variants: Variant[], warn: Warn): Variant[] {
  const reasons = variants.map(missingDataset);
  if (reasons.every(Boolean)) return variants;
  for (const reason of new Set(reasons.filter(Boolean))) {
    const names = variants.filter((_, v) => reasons[v] === reason).map(({ name }) => name);
    warn(`skipping ${names.join(', ')}: ${reason}`, true);
  }
  return variants.filter((_, v) => !reasons[v]);
}

function named(variants: Variant[], wanted: readonly string[]): Variant[] {
  const names = variants.map(({ name }) => name);
  for (const name of wanted)
    if (!names.includes(name)) throw new UsageError(unknownName('variant', name, names));
  return variants.filter(({ name }) => wanted.includes(name));
}

/** The pipeline as its file declares it, with the selected variants. All of them are checked. */
export async function selectVariants(
  name: string,
  selection: Selection,
  warn: Warn,
): Promise<Pipeline> {
  const pipeline = await compilePipeline(name, selection, catalog);
  const { variants } = pipeline;
  for (const variant of variants) comparisonOf(pipeline, variant);
  const wanted = selection.variants;
  const selected = wanted ? named(variants, wanted) : runnable(variants, warn);
  pipeline.warnings.forEach((message) => warn(message));
  for (const name of selected.at(0)?.replaced ?? [])
    if (selected.every(({ replaced }) => replaced.includes(name)))
      warn(`--set ${name} has no effect, since every variant that is run sets \`${name}\` itself`);
  return { ...pipeline, variants: selected };
}

/** The same, with the nodes that test significance and prepare the report. */
export async function openPipeline(
  name: string,
  selection: Selection,
  warn: Warn,
): Promise<Pipeline> {
  const pipeline = await selectVariants(name, selection, warn);
  const variants = pipeline.variants.map(async (variant) =>
    withReportNodes(await withComparison(pipeline, variant)),
  );
  return { ...pipeline, variants: await Promise.all(variants) };
}
