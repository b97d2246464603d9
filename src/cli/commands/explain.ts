import type { ExplainedStep, Explanation } from '../../model/explanation.js';
import { Translator } from '../../model/translator.js';
import { formatTable, printable, printLines } from '../output.js';

function describeStep({
  source,
  target,
  span: [start, end],
  rivals,
  neighbours,
}: ExplainedStep): string[] {
  const place = end - start === 1 ? `token ${end}` : `tokens ${start + 1} to ${end}`;
  if (rivals.length === 0) return [`${source} → ${target}   (${place}, copied)`, ''];
  const hasContext = rivals[0].inContext !== undefined;
  const table = formatTable(
    ['', 'translation', 'probability', ...(hasContext ? ['in context'] : [])],
    rivals.map(({ chosen, target, probability, inContext }) => [
      chosen ? '✓' : '',
      target,
      ...[probability, inContext].flatMap((p) => p?.toFixed(3) ?? []),
    ]),
  );
  const examples = neighbours.map(
    ({ line, source, target, translatedAs }) =>
      `line ${line}, as "${translatedAs}": ${source} → ${target}`,
  );
  const body = [
    ...table.toSpliced(1, 1),
    ...(examples.length > 0
      ? ['nearest in training:', ...examples.map((text) => `  ${text}`)]
      : []),
  ];
  return [`${source} → ${target}   (${place})`, ...body.map((line) => `    ${line}`), ''];
}

function describe({ source, translation, steps }: Explanation): string[] {
  return [source, translation, '', ...steps.flatMap(describeStep)].map(printable);
}

export async function explain(
  folder: string,
  text: string,
  options: { json?: boolean },
): Promise<void> {
  const explanations = await (await Translator.open(folder)).explain(text);
  await printLines(
    explanations.flatMap((explanation) =>
      options.json ? JSON.stringify(explanation) : describe(explanation),
    ),
  );
}
