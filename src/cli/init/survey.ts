import { InputError } from '../../errors.js';
import type { Layout } from '../../formats/corpus/reading.js';
import type { TextPair } from '../../core/text/hold-out.js';
import { hasUnspacedScript } from '../../core/text/unspaced.js';
import { openCorpus, type CorpusFlags } from '../corpus-input.js';

/** How many of the first pairs show what the text is like. */
const SAMPLE = 1000;

/** What one reading of a corpus shows. */
export interface Survey {
  /** The files, folders and patterns as they were given, and all their files. */
  names: string[];
  paths: string[];
  layout: Layout;
  notes: string[];
  /** Those with both sides. */
  pairs: number;
  oneSided: number;
  sample: Required<TextPair>[];
}

/** Reads all of the corpus, so that a bad line is met now and not in the run. */
export async function surveyCorpus(name: string | string[], flags: CorpusFlags): Promise<Survey> {
  const survey: Omit<Survey, 'names' | 'paths'> = {
    layout: { format: 'tsv' },
    notes: [],
    pairs: 0,
    oneSided: 0,
    sample: [],
  };
  const { names, paths, pairs } = openCorpus(name, flags, {
    note: (message) => survey.notes.push(message),
    found: (layout) => (survey.layout = layout),
  });
  for await (const batch of pairs) {
    for (const { source, target } of batch) {
      if (target === undefined)
        throw new InputError({
          cause: 'one column makes no parallel corpus',
          cure: 'Give --columns two, such as 1,2.',
        });
      if (source && target) {
        if (survey.pairs++ < SAMPLE) survey.sample.push({ source, target });
      } else if (source || target) survey.oneSided++;
    }
  }
  return { ...survey, names, paths };
}

function sidesOf({ sample }: Survey): string[][] {
  return [sample.map(({ source }) => source), sample.map(({ target }) => target)];
}

function mostly(texts: readonly string[], holds: (text: string) => boolean): boolean {
  return texts.length > 0 && texts.filter(holds).length >= 0.9 * texts.length;
}

export function hasSideOfNumbers(survey: Survey): boolean {
  return sidesOf(survey).some((texts) => mostly(texts, (text) => /^\d+$/.test(text)));
}

/** Only a tokenizer puts a space before a full stop. */
export function looksTokenized(survey: Survey): boolean {
  return sidesOf(survey).every((texts) =>
    mostly(
      texts.filter((text) => /[^.][.。]$/.test(text)),
      (text) => text.at(-2) === ' ',
    ),
  );
}

export function hasUnspacedSide(survey: Survey): boolean {
  return sidesOf(survey).some((texts) => mostly(texts, hasUnspacedScript));
}
