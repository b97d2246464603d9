import { groupByKey, IntList, rowLength, sharedArray } from '../collections/arrays.js';
import { ROOT, Trie, type TrieData } from '../collections/trie.js';
import { InputError } from '../errors.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { anchorOf, type FeatureName, type SentenceContext } from './features.js';
import { gainRatio } from './gain-ratio.js';

/** Instance i has the value `values[positions[i]]`. */
export interface StoredFeature extends FeatureName {
  gainRatio: number;
  /** The values over the whole corpus, sentence after sentence. */
  values: Int32Array;
  /** Features with one anchor share this array. */
  positions: Int32Array;
}

/**
 * The memory of a memory-based classifier. An instance is a source phrase in a context, and its
 * class is the target phrase. It is stored as positions in the corpus, so its size hardly depends
 * on the number of features.
 */
export interface InstanceBase {
  vocabulary: VocabularyData;
  /** A `span` feature's value is a node of this trie of tags. */
  sequences: TrieData;
  features: StoredFeature[];
  phraseGainRatio: number;
  /** The instances of phrase p run from `firstInstances[p]` up to `firstInstances[p + 1]`. */
  firstInstances: Int32Array;
  classes: Int32Array;
  /** The number of instances of each class. */
  classSizes: Int32Array;
}

/** Fails unless a sentence has the features of the others, in the same order. */
export function checkFeatures(
  expected: readonly FeatureName[],
  found: readonly FeatureName[],
): void {
  if (expected.length === found.length && found.every(({ name }, f) => name === expected[f].name))
    return;
  const names = (features: readonly FeatureName[]): string =>
    features.map((f) => f.name).join(', ');
  throw new InputError({
    cause: `the classifier has the features ${names(expected)}, but a sentence has ${names(found)}`,
    cure: 'Give `featurize` the same layers and params for training and for translating.',
  });
}

interface Column extends FeatureName {
  values: IntList;
  positions: IntList;
}

export class InstanceBaseBuilder {
  private readonly vocabulary = new Vocabulary();
  private readonly sequences = new Trie();
  private readonly phrases = new IntList();
  private readonly classes = new IntList();
  private columns?: Column[];
  /** One column for each distinct list of positions. */
  private leaders: Column[] = [];
  private sentence: SentenceContext = { features: [] };
  /** Where the current sentence starts in the values. */
  private offset = 0;

  /** Starts a sentence. Its instances follow by `add`. */
  addSentence(sentence: SentenceContext): void {
    const columns = (this.columns ??= this.declare(sentence.features));
    checkFeatures(columns, sentence.features);
    this.sentence = sentence;
    this.offset = columns.at(0)?.values.length ?? 0;
    sentence.features.forEach(({ values }, f) => {
      for (const value of values) columns[f].values.push(this.vocabulary.add(value));
    });
  }

  add(phrase: number, label: number, start: number, end: number): void {
    const { offset } = this;
    this.phrases.push(phrase);
    this.classes.push(label);
    for (const { anchor, values, positions } of this.leaders) {
      if (anchor !== 'span') {
        positions.push(offset + anchorOf(anchor, this.sentence, start, end));
        continue;
      }
      let sequence = ROOT;
      for (let at = start; at < end; at++)
        sequence = this.sequences.add(sequence, values.items[offset + at]);
      positions.push(sequence);
    }
  }

  build(phraseCount: number, classCount: number): InstanceBase {
    const byPhrase = groupByKey(this.phrases.view(), phraseCount);
    const inPhraseOrder = ({ items, length }: IntList): Int32Array =>
      tabulate(length, (at) => items[byPhrase.items[at]]);
    const sorted = new Map(
      this.leaders.map(({ positions }) => [positions, inPhraseOrder(positions)]),
    );
    const byClass = groupByKey(this.classes.view(), classCount);
    const valueCount = Math.max(this.vocabulary.size, this.sequences.size);
    const features = (this.columns ?? []).map((column): StoredFeature => {
      const values =
        column.anchor === 'span'
          ? tabulate(this.sequences.size, (node) => node)
          : column.values.shared();
      const byInstance = column.positions.view().map((position) => values[position]);
      const positions = sorted.get(column.positions) as Int32Array;
      return {
        ...column,
        values,
        positions,
        gainRatio: gainRatio(byClass, byInstance, valueCount),
      };
    });
    return {
      vocabulary: this.vocabulary.data(),
      sequences: this.sequences.data(),
      features,
      phraseGainRatio: gainRatio(byClass, this.phrases.view(), phraseCount),
      firstInstances: byPhrase.starts,
      classes: inPhraseOrder(this.classes),
      classSizes: tabulate(classCount, (label) => rowLength(byClass, label)),
    };
  }

  private declare(features: readonly FeatureName[]): Column[] {
    return features.map(({ name, layer, anchor }) => {
      const leader = this.leaders.find((other) => other.anchor === anchor && anchor !== 'span');
      const column = {
        name,
        layer,
        anchor,
        values: new IntList(),
        positions: leader?.positions ?? new IntList(),
      };
      if (!leader) this.leaders.push(column);
      return column;
    });
  }
}

function tabulate(length: number, valueAt: (index: number) => number): Int32Array {
  const array = sharedArray(Int32Array, length);
  for (let index = 0; index < length; index++) array[index] = valueAt(index);
  return array;
}

/** Turns the context of a phrase in a new sentence into the values of a base. One that the base lacks is -1. */
export class ContextEncoder {
  private readonly vocabulary: Vocabulary;
  private readonly sequences: Trie;

  constructor(private readonly base: InstanceBase) {
    this.vocabulary = new Vocabulary(base.vocabulary);
    this.sequences = new Trie(base.sequences);
  }

  forSentence(sentence: SentenceContext): (start: number, end: number) => number[] {
    checkFeatures(this.base.features, sentence.features);
    const ids = sentence.features.map(({ values }) =>
      values.map((value) => this.vocabulary.find(value)),
    );
    return (start, end) =>
      sentence.features.map(({ anchor }, f) =>
        anchor === 'span'
          ? ids[f].slice(start, end).reduce((node, tag) => this.sequences.child(node, tag), ROOT)
          : ids[f][anchorOf(anchor, sentence, start, end)],
      );
  }
}
