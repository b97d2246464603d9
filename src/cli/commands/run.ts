import { accessSync, constants, fstatSync, mkdirSync } from 'node:fs';
import { InputError } from '../../errors.js';
import {
  isNodeOutput,
  neededNodes,
  outputNodes,
  sourcesOf,
  STANDARD_INPUT,
  type Variant,
} from '../../graph/pipeline/graph.js';
import { mostTelling, tableOf, type Sample } from '../../report/results.js';
import { viewOf } from '../../stages/parts/views.js';
import { FinishedRun } from '../finished-run.js';
import { writeOutFolder } from '../out-folder.js';
import { formatTable, printable, printResult } from '../output.js';
import { openPipeline, update, type RunOptions } from '../pipelines.js';
import { styleForFile } from '../render.js';

/** Finds what would stop `--out` before the work is done, not after. */
function prepareOut(folder: string, variants: readonly Variant[]): void {
  for (const [file, { type }] of variants.flatMap(({ files }) => [...files])) {
    if (styleForFile(file) === 'readable' || viewOf(type).text) continue;
    throw new InputError({
      cause: `the output ${file} would hold ${type.name}, which has no text format`,
      cure: 'End its name with .ndjson.',
    });
  }
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
}

function warnOfUnreadInput(variants: readonly Variant[]): void {
  const isRead = neededNodes(variants)
    .flatMap(sourcesOf)
    .some((source) => !isNodeOutput(source) && source.path === STANDARD_INPUT);
  const input = fstatSync(0);
  if (isRead || !(input.isFIFO() || (input.isFile() && input.size > 0))) return;
  process.stderr.write('warning standard input is not read. To train on it, add --set train=-\n');
}

function formatSample({ source, reference, translations }: Sample): string {
  const lines = [
    ['source', source],
    ...(reference === undefined ? [] : [['reference', reference]]),
    ...translations,
  ];
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, text]) => `${label.padEnd(width)}  ${printable(text)}\n`).join('');
}

export async function run(name: string, options: RunOptions & { out?: string }): Promise<void> {
  const pipeline = await openPipeline(name, options);
  warnOfUnreadInput(pipeline.variants);
  if (options.out) prepareOut(options.out, pipeline.variants);
  const finished = new FinishedRun(pipeline, await update(outputNodes(pipeline.variants), options));
  if (options.out) await writeOutFolder(options.out, finished, options.set ?? []);
  if (pipeline.show > 0) {
    process.stderr.write(
      `\n${mostTelling(finished.samples(), pipeline.show).map(formatSample).join('\n')}`,
    );
  }
  await printResult(finished.flatRows(), () => {
    const { header, cells, notes } = tableOf(finished.rows());
    return [
      '',
      ...(pipeline.description ? [printable(pipeline.description), ''] : []),
      ...formatTable(header, cells),
      '',
      ...notes,
    ];
  });
}
