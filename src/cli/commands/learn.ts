import { InputError, UsageError } from '../../errors.js';
import type { Layout, NumberedPair, Pairs } from '../../formats/corpus/reading.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { labelOf } from '../../graph/run/input-files.js';
import { grouped } from '../../limits.js';
import { isWhole, oldestFirst, problemOf, type WholePair } from '../../formats/lessons.js';
import { printable } from '../../terminal.js';
import { MOST_EDITS } from '../../translator/learning.js';
import { Translator } from '../../translator/translator.js';
import { sameLanguage } from '../../core/text/language-codes.js';
import { openCorpus, type CorpusFlags } from '../corpus-input.js';
import { printLines, tell } from '../output.js';
import { describeTerm, tellWhatItLearns } from '../model-notes.js';

interface Options extends CorpusFlags {
  replay?: boolean;
  glossary?: string;
}

/** Only so many of the pairs that were refused are shown. */
const MOST_SHOWN = 10;

/** Simulated post-editing: each line is translated with what the lines before it have taught. */
async function replay(model: Translator, pairs: Pairs): Promise<void> {
  for await (const batch of pairs) {
    for (const pair of batch) {
      const [{ translation }] = await model.translateSegments([pair]);
      await printLines([translation]);
      if (isWhole(pair) && !problemOf(pair, model.languages.target)) await model.learnAll([pair]);
    }
  }
}

function checkLanguages({ languages }: Translator, options: Options): void {
  for (const side of ['source', 'target'] as const) {
    const given = options[side];
    if (!given || languages[side] === 'und' || sameLanguage(given, languages[side])) continue;
    throw new UsageError({
      cause: `this model translates ${languages.source} to ${languages.target}, so --${side} cannot be ${given}`,
      cure: 'If a table has its languages the other way round, give --columns 2,1.',
    });
  }
}

/** A wrong correction stays until it is removed, so a doubt is not left at a note. */
function checkColumns({ likelier }: Layout, { columns }: Options): void {
  if (!likelier || columns) return;
  throw new InputError({
    cause: 'the first row has a number for one side, which may be an id',
    cure: `Say which columns to learn, as in --columns ${likelier.join()}.`,
  });
}

/** The pairs that may be learnt. A catalogue in use always has a few that may not, so those only stop the rest if there is no rest. */
function soundPairs(pairs: readonly WholePair[], language: string, file: string): WholePair[] {
  const problems = pairs.map((pair) => problemOf(pair, language));
  const refused = problems.flatMap((problem, k) => (problem ? { ...pairs[k], problem } : []));
  if (refused.length === pairs.length) {
    const [{ problem, corpus, id }] = refused;
    throw new InputError({ ...(corpus ? { file: corpus } : { file, line: id }), ...problem });
  }
  if (refused.length > 0)
    tell(`warning: ${grouped(refused.length)} pair(s) were refused, and are not learnt:`);
  for (const { corpus, id, source, problem } of refused.slice(0, MOST_SHOWN)) {
    const start = source.replace(/(?<=^.{60}).+/su, '…');
    tell(printable(`  ${corpus ?? `number ${id}`}, ${JSON.stringify(start)}: ${problem.cause}`));
  }
  if (refused.length > MOST_SHOWN) tell(`  and ${grouped(refused.length - MOST_SHOWN)} more`);
  return pairs.filter((_, k) => !problems[k]);
}

/** The whole corpus is read first, so that a fault in it leaves the log as it was. */
async function learnAll(model: Translator, pairs: Pairs, file: string): Promise<void> {
  const batches: NumberedPair[][] = [];
  for await (const batch of pairs) batches.push(batch);
  const all = batches.flat();
  const whole = all.filter(isWhole);
  const halves = all.filter((pair) => !isWhole(pair) && (pair.source || pair.target));
  if (whole.length === 0)
    throw new InputError({
      file,
      cause: 'there is no pair to learn here',
      cure: 'Give a source and its translation on each line, with a tab between them.',
    });
  const sound = soundPairs(whole, model.languages.target, file);
  // A pair that had been overruled keeps its id, and gets a new time.
  const known = new Set(model.corrections().map(({ id, time }) => id + time));
  const added = [...new Set(await model.learnAll(oldestFirst(sound)))].filter(
    ({ id, time }) => !known.has(id + time),
  );
  if (halves.length > 0)
    tell(
      `warning: ${grouped(halves.length)} pair(s) with an empty side were left out (the first is number ${halves[0].id})`,
    );
  const repeated = sound.length - added.length;
  tell(
    `learnt ${grouped(added.length)} pair(s)${repeated > 0 ? `; ${grouped(repeated)} more were known already` : ''}`,
  );
  const terms = added.flatMap((own) => own.terms ?? []);
  for (const line of new Set(terms.map(describeTerm))) tell(printable(line));
  if (terms.length > 0 || added.length === 0 || !model.learnsPhrases) return;
  tell(
    added.length > MOST_EDITS
      ? `no term is forced: over ${MOST_EDITS} pairs at a time are counted as training text is`
      : 'no term is forced, since none was plainly put in the place of another. The whole text comes back as you gave it',
  );
}

export async function learn(folder: string, corpora: string[], options: Options): Promise<void> {
  const model = await Translator.open(folder, {
    glossary: options.glossary,
    save: !options.replay,
    note: tell,
  });
  checkLanguages(model, options);
  const { source, target } = model.languages;
  const { paths, pairs } = openCorpus(
    corpora.length > 1 ? corpora : (corpora[0] ?? STANDARD_INPUT),
    { source, target, ...options },
    // A replay prints a line for each pair.
    { asWritten: !options.replay, found: (layout) => checkColumns(layout, options) },
  );
  tellWhatItLearns(model);
  if (options.replay) return replay(model, pairs);
  await learnAll(model, pairs, labelOf(paths[0]));
}
