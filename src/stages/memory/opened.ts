/** A model folder runs `recall` anew for each batch of text, so what it has worked out is kept with the models. */
import type { z } from 'zod';
import { oncePer } from '../../core/collections/once.js';
import type { Sliced } from '../../core/collections/slices.js';
import { Bitext } from '../../core/memory/bitext.js';
import { Examples } from '../../core/memory/examples.js';
import { Glossary } from '../../core/memory/glossary.js';
import { Learnt, type Snapshot } from '../../core/memory/learnt.js';
import { LinkCounts } from '../../core/memory/link-counts.js';
import type { Corpus } from '../../core/memory/mixture.js';
import { PairAligner } from '../../core/memory/pair-aligner.js';
import {
  GrowingStore,
  SavedStore,
  type PairStore,
  type SavedPairs,
} from '../../core/memory/pair-store.js';
import type { Sources } from '../../core/memory/recall.js';
import { CorrectedTerms } from '../../core/memory/term-hints.js';
import { Lexicon, type LexiconData } from '../../core/segments/lexicon.js';
import { Segmenter } from '../../core/segments/segmenter.js';
import type { segmenterParams } from '../text/params.js';
import type { GlossaryModel } from './records/glossary.js';
import type { TranslationMemory } from './records/memory.js';

type Settings = z.output<z.ZodObject<typeof segmenterParams>>;

/** A `Translator` gives its corrections as a store that goes on growing, and keeps their counts from one process to the next. */
export interface LiveCorrections extends GrowingStore {
  /** `settings` stands for the tokenizer. */
  restore(settings: string): Snapshot | undefined;
  keep(settings: string, learnt: Learnt): void;
}

export interface Memories {
  memory?: TranslationMemory;
  corrections?: TranslationMemory | LiveCorrections;
  glossary?: GlossaryModel;
  lexicon?: LexiconData;
}

export const storeOf = oncePer((pairs: SavedPairs) => new SavedStore(pairs));

export const countsOf = oncePer(
  ({ aligner }: TranslationMemory) => aligner && new LinkCounts(aligner),
);

const ownOf = oncePer(
  ({ own }: TranslationMemory): Corpus | undefined =>
    own && { ...own, bitext: new Bitext(own.text) },
);

const glossaryOf = oncePer(({ entries }: GlossaryModel) => new Glossary(entries));
const termsOf = oncePer((store: PairStore) => new CorrectedTerms(store));

export function segmentersOf(settings: Settings, lexicon?: LexiconData): Segmenter[] {
  const known = lexicon && new Lexicon(lexicon);
  return (['source', 'target'] as const).map(
    (side) =>
      new Segmenter(
        { ...settings, accelerators: true, split: settings.marks, language: settings[side], side },
        known,
      ),
  );
}

const NONE = new GrowingStore();
const shelves = oncePer(() => oncePer(() => new Map<string, unknown>()));

/** What was made of a store for a memory's aligner, under a name. */
function kept<T>(store: PairStore, memory: object | undefined, name: string, make: () => T): T {
  const shelf = shelves(memory ?? NONE)(store);
  if (!shelf.has(name)) shelf.set(name, make());
  return shelf.get(name) as T;
}

/** All that can be recalled, with every correction counted. Without `matches`, the pairs of the memory are not looked up. */
export function* sourcesOf(
  settings: Settings,
  { memory, corrections, glossary, lexicon }: Memories,
  matches = false,
): Sliced<Sources> {
  const [segmenters, name] = [segmentersOf(settings, lexicon), JSON.stringify(settings)];
  const counts = memory && countsOf(memory);
  const examplesOf = (store: PairStore): Examples =>
    kept(
      store,
      memory,
      name,
      () => new Examples(store, segmenters, counts && new PairAligner(counts)),
    );
  const live = corrections instanceof GrowingStore ? corrections : undefined;
  const store =
    corrections instanceof GrowingStore
      ? corrections
      : corrections
        ? storeOf(corrections.pairs)
        : NONE;
  const learnt =
    counts &&
    kept(
      store,
      memory,
      `learnt ${name}`,
      () => new Learnt(store, segmenters, counts, ownOf(memory), live?.restore(name)),
    );
  if (learnt) {
    yield* learnt.catchUp();
    live?.keep(name, learnt);
  }
  return {
    training: memory && matches ? examplesOf(storeOf(memory.pairs)) : undefined,
    corrections: learnt?.examples ?? examplesOf(store),
    terms: termsOf(store),
    counts,
    mixture: learnt?.mixture(),
    glossary: glossary && glossaryOf(glossary),
    language: settings.target,
    segmenter: segmenters[1],
  };
}
