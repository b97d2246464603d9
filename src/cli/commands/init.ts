import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { InputError, UsageError } from '../../errors.js';
import { languageOfFile } from '../../formats/corpus/languages.js';
import { sameLanguage } from '../../core/text/language-codes.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { labelOf } from '../../graph/run/input-files.js';
import { grouped } from '../../limits.js';
import { primaryLanguage } from '../../core/text/tokenizer.js';
import type { CorpusFlags } from '../corpus-input.js';
import { writeOutput } from '../../translator/own-files.js';
import {
  hasSideOfNumbers,
  hasUnspacedSide,
  looksTokenized,
  surveyCorpus,
  type Survey,
} from '../init/survey.js';
import { pipelineText, RECOMMENDED, type Var } from '../init/template.js';
import { printable, shellWord } from '../../terminal.js';
import { printLines } from '../output.js';

interface Options extends CorpusFlags {
  output: string;
  pretokenized?: boolean;
  force?: boolean;
}

/** One pair each to train, tune and test on. */
const FEWEST_PAIRS = 3;
const SMALL_CORPUS = 5000;

const FORMAT_NAMES: Partial<Record<string, string>> = {
  parallel: 'two parallel files',
  several: 'several corpora',
  bars: 'source ||| target',
};

/** False for a pipe, which can be read only once. */
function isLasting(path: string): boolean {
  return (
    path !== STANDARD_INPUT && !/^\/(?:dev|proc)\/(?!shm\/)/.test(path) && statSync(path).isFile()
  );
}

/** The languages that the file, or the names of two files, say. */
function statedLanguages({ layout, paths }: Survey, { columns }: Options): (string | undefined)[] {
  const named = layout.format === 'parallel' && paths.length === 2 ? paths.map(languageOfFile) : [];
  const codes = layout.languages ?? (columns?.startsWith('2') ? named.toReversed() : named);
  // Treebanks are found under plain codes. A region stays where it alone tells the sides apart.
  const [source, target] = codes;
  if (source && target && sameLanguage(source, target)) return codes;
  return codes.map((code) =>
    code && /^[a-z]{2,3}(?:[-_]|$)/i.test(code) ? primaryLanguage(code) : undefined,
  );
}

/** The files beside `train.en` that are called `dev.en`, if each path has one. */
function siblings(paths: readonly string[], names: readonly string[]): string[] | undefined {
  const siblingOf = (path: string, name: string): string | undefined => {
    const renamed = basename(path).replace(/(?<![a-z])train(?![a-z])/, name);
    if (renamed === basename(path)) return undefined;
    const plain = join(dirname(path), renamed.replace(/\.gz$/, ''));
    return [plain, `${plain}.gz`].find((sibling) => existsSync(sibling));
  };
  return names
    .map((name) => paths.flatMap((path) => siblingOf(path, name) ?? []))
    .find((found) => found.length === paths.length);
}

/** The header's names, if they can be written as `columns`. */
function namedColumns({ layout: { columns = [] } }: Survey): string[] | undefined {
  const areNames = columns.every((name) => !/,|^-?\d*$/.test(name));
  return areNames && new Set(columns).size === 2 ? columns : undefined;
}

function varsFor(survey: Survey, options: Options): Var[] {
  const { paths, layout } = survey;
  const pathValue = (files?: string[]): Var['value'] => {
    const near = files?.map((file) =>
      isAbsolute(file) ? file : relative(dirname(resolve(options.output)), file),
    );
    return near?.length === 1 ? near[0] : near;
  };
  const isPiped = !paths.every(isLasting);
  const [source, target] = statedLanguages(survey, options);
  const columns = options.columns ?? namedColumns(survey);
  const isTable = ['tsv', 'csv', 'bars', 'ndjson'].includes(layout.format);
  const vars: (Var | false)[] = [
    {
      name: 'source',
      value: options.source ?? source,
      example: 'en',
      comment: 'language codes, which help with apostrophes, capitals and treebanks',
    },
    {
      name: 'target',
      value: options.target ?? target,
      example: 'nl',
      comment: 'the language to translate into',
    },
    {
      name: 'train',
      value: isPiped ? STANDARD_INPUT : pathValue(survey.names),
      comment: isPiped ? 'standard input' : 'the corpus',
    },
    {
      name: 'dev',
      value: pathValue(siblings(survey.names, ['dev', 'valid', 'val'])),
      example: 'PATH',
      comment: 'to tune on. Unless given, up to 1,000 pairs are held out from train',
    },
    {
      name: 'test',
      value: pathValue(siblings(survey.names, ['test'])),
      example: 'PATH',
      comment: 'to score on. Unless given, up to 2,000 pairs are held out',
    },
    (isTable || columns !== undefined) && {
      name: 'columns',
      value: columns,
      example: '1,2',
      comment: 'of source and target, by number or by name',
    },
    options.format !== undefined && {
      name: 'format',
      value: options.format,
      comment: 'instead of what the content suggests',
    },
    options.header !== undefined && {
      name: 'header',
      value: options.header,
      comment: "whether the table's first row names its columns",
    },
    options.encoding !== undefined && {
      name: 'encoding',
      value: options.encoding,
      comment: 'of the files that are not Unicode',
    },
    {
      name: 'pretokenized',
      value: options.pretokenized ?? looksTokenized(survey),
      comment:
        'true if the text is split into tokens already. The model then takes and gives tokens',
    },
    {
      name: 'general',
      example: 'PATH',
      comment: 'corpora of other domains, which help and give way to train',
    },
    {
      name: 'monolingual',
      example: 'PATH',
      comment: 'more text in the target language, a sentence on each line',
    },
  ];
  return vars.filter((entry) => entry !== false);
}

function findings(survey: Survey, options: Options, vars: readonly Var[]): string[] {
  const { layout, pairs, oneSided, sample, notes } = survey;
  const valueOf = (name: string): Var['value'] => vars.find((entry) => entry.name === name)?.value;
  const short = (text: string): string => text.replace(/(?<=^.{100}).+/su, '…');
  const [stated] = statedLanguages(survey, options);
  const isTurned =
    stated &&
    options.target &&
    !sameLanguage(options.target, options.source ?? stated) &&
    sameLanguage(stated, options.target);
  return [
    `${survey.names.map(labelOf).join(' and ')}: ${FORMAT_NAMES[layout.format] ?? layout.format.toUpperCase()}, ${grouped(pairs)} pairs. The first:`,
    `  source: ${short(sample[0].source)}`,
    `  target: ${short(sample[0].target)}`,
    ...notes.map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`),
    oneSided > 0 && `Pairs with one side empty, which are dropped: ${grouped(oneSided)}.`,
    isTurned &&
      `The source looks like ${stated}, which is the target language. --columns 2,1 turns the corpus round.`,
    !(valueOf('source') && valueOf('target')) &&
      'The corpus does not name both its languages: set source and target in the vars.',
    valueOf('pretokenized') &&
      !options.pretokenized &&
      'The text looks tokenised, and is taken as such.',
    !valueOf('pretokenized') &&
      hasUnspacedSide(survey) &&
      'Text without spaces will be split into words. If it is the target, judge by chrF and not by BLEU.',
    pairs < SMALL_CORPUS &&
      'This is a small corpus: expect unknown words, and scores that say little.',
  ].filter((line) => typeof line === 'string');
}

function nextSteps({ paths }: Survey, { output }: Options): string[] {
  const input = paths.every(isLasting)
    ? ''
    : paths.length > 1
      ? ' --set train=PATH,PATH'
      : ' < CORPUS';
  return [
    `  ctxsmt run ${shellWord(output)} --out out${input}`,
    `  ctxsmt translate out/${RECOMMENDED.variants.at(-1)}/model < text.txt`,
  ];
}

export async function init(names: string[], given: Options): Promise<void> {
  const { output } = given;
  const corpus = names.length > 1 ? names : names[0];
  if (existsSync(output) && !given.force)
    throw new UsageError({
      cause: `${output} exists already`,
      cure: 'Name another file with --output, or replace it with --force.',
    });
  let options = given;
  let survey = await surveyCorpus(corpus, options);
  const { likelier } = survey.layout;
  if (likelier && !given.columns && hasSideOfNumbers(survey) && survey.paths.every(isLasting)) {
    options = { ...given, columns: likelier.join() };
    survey = await surveyCorpus(corpus, options);
  }
  if (survey.paths.some((path) => resolve(path) === resolve(output)))
    throw new UsageError({
      cause: `${output} is the corpus itself`,
      cure: 'Name another file with --output.',
    });
  if (survey.pairs < FEWEST_PAIRS) {
    throw new InputError({
      file: labelOf(survey.paths[0]),
      cause: `this has ${survey.pairs} pair(s) with both sides, and it takes ${FEWEST_PAIRS} to train, tune and test`,
      cure: 'Give a larger corpus, or pick other --columns.',
    });
  }
  const vars = varsFor(survey, options);
  const [found, steps] = [findings(survey, options, vars), nextSteps(survey, options)];
  mkdirSync(dirname(output), { recursive: true });
  const lines = pipelineText([...found, '', 'To train, and then to translate:', ...steps], vars);
  await writeOutput(output, (file) => file.writeAll(lines));
  await printLines(
    [...found, '', `Wrote ${output}. To train, and then to translate:`, ...steps].map(printable),
  );
}
