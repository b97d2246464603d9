import {
  groupByKey,
  IntList,
  localArray,
  rowLength,
  sharedArray,
  type Rows,
} from '../collections/arrays.js';
import { ROOT, Trie, type TrieData } from '../collections/trie.js';
import { InputError } from '../errors.js';
import { skipGap, SOURCE_GAP, type Site } from '../rules/gaps.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { locator, NOWHERE, OUTSIDE, type FeatureName, type SentenceContext } from './features.js';
import { gainRatio } from './gain-ratio.js';

/** Instance i has the value `values[positions[i]]`. */
export interface StoredFeature extends FeatureName {
  gainRatio: number;
  /** The values over the whole corpus, sentence after sentence, behind one for `NOWHERE`. */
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
  locate?: ReturnType<typeof locator>;
}

/** Follows the tags of a site's own words, with a symbol for each gap, from the root of a trie. */
function sequenceAt(
  site: Readonly<Site>,
  tags: ArrayLike<number>,
  offset: number,
  step: (node: number, tag: number) => number,
): number {
  let node = ROOT;
  for (let at = site[0]; at < site[1];) {
    const next = skipGap(site, at);
    node = step(node, next === at ? tags[offset + at] : SOURCE_GAP);
    at = Math.max(next, at + 1);
  }
  return node;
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

  add(phrase: number, label: number, site: Readonly<Site>): void {
    const { offset } = this;
    this.phrases.push(phrase);
    this.classes.push(label);
    for (const { locate, values, positions } of this.leaders) {
      if (locate) {
        const position = locate(site, this.sentence);
        positions.push(position === NOWHERE ? 0 : offset + position);
      } else {
        positions.push(sequenceAt(site, values.items, offset, this.extendSequence));
      }
    }
  }

  build(phraseCount: number, classCount: number): InstanceBase {
    const byPhrase = groupByKey(this.phrases.view(), phraseCount);
    const byClass = groupByKey(this.classes.view(), classCount);
    const inOrder = ({ items }: IntList, order: Rows, allocate = sharedArray): Int32Array => {
      const column = allocate(Int32Array, order.items.length);
      for (let at = 0; at < column.length; at++) column[at] = items[order.items[at]];
      return column;
    };
    const valueCount = Math.max(this.vocabulary.size, this.sequences.size);
    const stored = new Map<Column, StoredFeature>();
    for (const leader of this.leaders) {
      const [positions, inClassOrder] = [
        inOrder(leader.positions, byPhrase),
        inOrder(leader.positions, byClass, localArray),
      ];
      for (const column of this.columns ?? []) {
        if (column.positions !== leader.positions) continue;
        const { name, layer, anchor } = column;
        const values =
          anchor === 'span'
            ? tabulate(this.sequences.size, (node) => node)
            : column.values.shared();
        const ratio = gainRatio(
          { starts: byClass.starts, items: inClassOrder.map((position) => values[position]) },
          valueCount,
        );
        stored.set(column, { name, layer, anchor, values, positions, gainRatio: ratio });
      }
    }
    return {
      vocabulary: this.vocabulary.data(),
      sequences: this.sequences.data(),
      features: (this.columns ?? []).flatMap((column) => stored.get(column) ?? []),
      phraseGainRatio: gainRatio(
        { starts: byClass.starts, items: inOrder(this.phrases, byClass, localArray) },
        phraseCount,
      ),
      firstInstances: byPhrase.starts,
      classes: inOrder(this.classes, byPhrase),
      classSizes: tabulate(classCount, (label) => rowLength(byClass, label)),
    };
  }

  private readonly extendSequence = (node: number, tag: number): number =>
    this.sequences.add(node, tag);

  private declare(features: readonly FeatureName[]): Column[] {
    return features.map(({ name, layer, anchor }) => {
      const leader = this.leaders.find((other) => other.anchor === anchor && anchor !== 'span');
      const column = {
        name,
        layer,
        anchor,
        values: new IntList(),
        positions: leader?.positions ?? new IntList(),
        locate: anchor === 'span' ? undefined : locator(anchor),
      };
      column.values.push(this.vocabulary.add(OUTSIDE));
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

  forSentence(sentence: SentenceContext): (site: Readonly<Site>) => number[] {
    checkFeatures(this.base.features, sentence.features);
    const readers = sentence.features.map(
      ({ anchor, values }): ((site: Readonly<Site>) => number) => {
        const ids = values.map((value) => this.vocabulary.find(value));
        if (anchor === 'span')
          return (site) => sequenceAt(site, ids, 0, (node, tag) => this.sequences.child(node, tag));
        const [locate, nothing] = [locator(anchor), this.vocabulary.find(OUTSIDE)];
        return (site) => {
          const position = locate(site, sentence);
          return position === NOWHERE ? nothing : ids[position];
        };
      },
    );
    return (site) => readers.map((read) => read(site));
  }
}
