import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import {
  evaluate,
  parse,
  parseConstituents,
  tag,
  trainConstituents,
  trainParser,
  trainTagger,
  treebank,
  type types,
} from 'ctxsmt';
import { from, lastValueFrom, of, toArray, type OperatorFunction } from 'rxjs';

const USAGE = 'node bench/dist/annotators.js --data DIR [--part test] [NAME]...';

const ANNOTATORS = [
  { name: 'pos-en', files: 'ud-en-ewt/PART.conllu.gz', field: 'pos', language: 'en' },
  { name: 'pos-nl', files: 'ud-nl/PART.conllu.gz', field: 'pos', language: 'nl' },
  { name: 'ccg', files: 'pmb-en-ccg/PART.conll.gz', field: 'supertag', language: 'en' },
  { name: 'ltag', files: 'gum-en/PART.ptb.gz', field: 'supertag', language: 'en' },
  { name: 'parser-en', files: 'ud-en-ewt/PART.conllu.gz', field: 'dependency', language: 'en' },
  { name: 'parser-nl', files: 'ud-nl/PART.conllu.gz', field: 'dependency', language: 'nl' },
  { name: 'constituents', files: 'gum-en/PART.ptb.gz', field: 'tree', language: 'en' },
];
const TIMED_WORDS = 200_000;

const {
  values: { data, part },
  positionals: names,
} = parseArgs({
  options: { data: { type: 'string' }, part: { type: 'string', default: 'test' } },
  allowPositionals: true,
});
if (!data) {
  console.error(USAGE);
  process.exit(2);
}

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function timed<T>(work: () => Promise<T>): Promise<[result: T, seconds: number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, inner) => sum + bytesOf(inner), 0);
}

async function speedOf(
  sentences: types.TreebankRecord[],
  annotate: OperatorFunction<types.Sentence, unknown>,
): Promise<string> {
  const text: types.Sentence[] = [];
  let words = 0;
  while (words < TIMED_WORDS) {
    const { tokens } = sentences[text.length % sentences.length];
    text.push({ id: text.length + 1, source: tokens });
    words += tokens.length;
  }
  const [, seconds] = await timed(() => lastValueFrom(from(text).pipe(annotate)));
  return `${Math.round(words / seconds)} words/s, ${Math.round(text.length / seconds)} sentences/s`;
}

for (const { name, files, ...params } of ANNOTATORS) {
  if (names.length > 0 && !names.includes(name)) continue;
  const load = (which: string): Promise<types.TreebankRecord[]> => {
    const bytes = gunzipSync(readFileSync(join(data, files.replace('PART', which))));
    return lastValueFrom(of(bytes).pipe(treebank(params), toArray()));
  };
  const [train, test] = [from(await load('train')), await load(part)];
  const [models, seconds] = await timed(async () =>
    params.field === 'dependency'
      ? { parser: await lastValueFrom(train.pipe(trainParser())) }
      : params.field === 'tree'
        ? { constituents: await lastValueFrom(train.pipe(trainConstituents())) }
        : { tagger: await lastValueFrom(train.pipe(trainTagger())) },
  );
  const annotate = models.tagger
    ? tag({}, { model: models.tagger })
    : models.parser
      ? parse({}, { model: models.parser })
      : parseConstituents({}, { model: models.constituents });
  const { scores } = await lastValueFrom(from(test).pipe(evaluate({}, models)));
  const figures = [
    ...Object.entries(scores).map(([measure, score]) => `${measure} ${score.toFixed(2)}`),
    await speedOf(test, annotate),
    `trained in ${seconds.toFixed(1)} s`,
    `${(bytesOf(models) / 1e6).toFixed(1)} MB`,
  ];
  console.log(`${name.padEnd(12)} ${figures.join(', ')}`);
}
