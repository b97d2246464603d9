import { InputError } from '../../errors.js';
import type { NumberedPair, Pairs } from '../../formats/corpus/reading.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { labelOf } from '../../graph/run/input-files.js';
import { grouped } from '../../limits.js';
import { newCorrection } from '../../memory/log.js';
import { Translator } from '../../model/translator.js';
import { openCorpus, type CorpusFlags } from '../corpus-input.js';
import { printLines, tell } from '../output.js';
import { tellWhatItLearns } from '../model-notes.js';

interface Options extends CorpusFlags {
  replay?: boolean;
  glossary?: string;
}

type WholePair = NumberedPair & { target: string };

function isWhole(pair: NumberedPair): pair is WholePair {
  return pair.source !== '' && Boolean(pair.target);
}

/** Simulated post-editing: each line is translated with what the lines before it have taught. */
async function replay(model: Translator, pairs: Pairs): Promise<void> {
  for await (const batch of pairs) {
    for (const pair of batch) {
      await printLines(await model.translateLines([pair.source]));
      if (isWhole(pair)) await model.learn(pair.source, pair.target);
    }
  }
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
  for (const { id, source, target } of whole) {
    try {
      newCorrection(source, target);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError({ ...error.problem, file, line: id })
        : error;
    }
  }
  await model.learnAll(whole);
  if (halves.length > 0)
    tell(
      `warning: ${grouped(halves.length)} pair(s) with an empty side were left out (the first is number ${halves[0].id})`,
    );
  tell(`learnt ${grouped(whole.length)} pair(s)`);
}

export async function learn(
  folder: string,
  corpus: string | undefined,
  options: Options,
): Promise<void> {
  const model = await Translator.open(folder, {
    glossary: options.glossary,
    save: !options.replay,
    note: tell,
  });
  const { source, target } = model.languages;
  const { paths, pairs } = openCorpus(corpus ?? STANDARD_INPUT, { source, target, ...options });
  tellWhatItLearns(model);
  if (options.replay) return replay(model, pairs);
  // A log from a later release is refused before anything is added to it.
  model.corrections();
  await learnAll(model, pairs, labelOf(paths[0]));
}
