import { groupByKey, IntList, sharedArray, sharedCopy } from '../collections/arrays.js';
import { InputError } from '../errors.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { anchorIndex, type Anchor, type ContextFeature } from './features.js';
import { gainRatio } from './gain-ratio.js';

export interface StoredFeature {
  name: string;
  anchor: Anchor;
  gainRatio: number;
  /** The feature's values over the whole corpus, sentence after sentence. */
  values: Int32Array;
}

/**
 * The memory of a memory-based classifier. An instance is a source phrase in a context, and its
 * class is the target phrase. It is stored as positions in the corpus, so its size does not
 * depend on the number of features.
 */
export interface InstanceBase {
  vocabulary: VocabularyData;
  features: StoredFeature[];
  phraseGainRatio: number;
  /** The instances of phrase p run from `firstInstances[p]` up to `firstInstances[p + 1]`. */
  firstInstances: Int32Array;
  classes: Int32Array;
  /** The number of instances of each class. */
  classSizes: Int32Array;
  /** For each anchor in use, each instance's index into the `values` of the features that have it. */
  positions: Partial<Record<Anchor, Int32Array>>;
}

/** Reads one feature's value for any instance. */
export interface Column {
  values: Int32Array;
  positions: Int32Array;
}

export function columnOf(base: InstanceBase, feature: number): Column {
  const { values, anchor } = base.features[feature];
  return { values, positions: base.positions[anchor] ?? new Int32Array(0) };
}

/** Fails unless a sentence has the features of the others, in the same order. */
export function checkFeatures(
  expected: readonly { name: string }[],
  found: readonly ContextFeature[],
): void {
  if (expected.length === found.length && found.every(({ name }, f) => name === expected[f].name))
    return;
  const names = (features: readonly { name: string }[]): string =>
    features.map((f) => f.name).join(', ');
  throw new InputError({
    cause: `the classifier has the features ${names(expected)}, but a sentence has ${names(found)}`,
    cure: 'Give `featurize` the same layers and params for training and for translating.',
  });
}

export class InstanceBaseBuilder {
  private readonly vocabulary = new Vocabulary();
  private readonly phrases = new IntList();
  private readonly classes = new IntList();
  private features?: { name: string; anchor: Anchor; values: IntList }[];
  /** For each anchor: where the current sentence starts in the values, and each instance's index. */
  private anchors: { anchor: Anchor; feature: number; offset: number; positions: IntList }[] = [];

  /** Starts a sentence. Its instances follow by `add`. */
  addSentence(features: readonly ContextFeature[]): void {
    const stored = (this.features ??= this.declare(features));
    checkFeatures(stored, features);
    for (const anchor of this.anchors) anchor.offset = stored[anchor.feature].values.length;
    features.forEach(({ values }, f) => {
      for (const value of values) stored[f].values.push(this.vocabulary.add(value));
    });
  }

  add(phrase: number, label: number, start: number, end: number): void {
    this.phrases.push(phrase);
    this.classes.push(label);
    for (const { anchor, offset, positions } of this.anchors) {
      positions.push(offset + anchorIndex(anchor, start, end));
    }
  }

  build(phraseCount: number, classCount: number): InstanceBase {
    const byPhrase = groupByKey(this.phrases.view(), phraseCount);
    const sorted = (list: IntList): Int32Array => {
      const column = sharedArray(Int32Array, list.length);
      byPhrase.items.forEach((instance, at) => (column[at] = list.items[instance]));
      return column;
    };
    const byClass = groupByKey(this.classes.view(), classCount);
    const features = (this.features ?? []).map(({ name, anchor, values }): StoredFeature => {
      const [{ positions }] = this.anchors.filter((used) => used.anchor === anchor);
      const byInstance = positions.view().map((position) => values.items[position]);
      const ratio = gainRatio(byClass, byInstance, this.vocabulary.size);
      return { name, anchor, gainRatio: ratio, values: values.shared() };
    });
    return {
      vocabulary: this.vocabulary.data(),
      features,
      phraseGainRatio: gainRatio(byClass, this.phrases.view(), phraseCount),
      firstInstances: byPhrase.starts,
      classes: sorted(this.classes),
      classSizes: sharedCopy(
        byClass.starts.slice(1).map((end, label) => end - byClass.starts[label]),
      ),
      positions: Object.fromEntries(this.anchors.map((a) => [a.anchor, sorted(a.positions)])),
    };
  }

  private declare(features: readonly ContextFeature[]): NonNullable<typeof this.features> {
    this.anchors = [...new Set(features.map(({ anchor }) => anchor))].map((anchor) => ({
      anchor,
      feature: features.findIndex((feature) => feature.anchor === anchor),
      offset: 0,
      positions: new IntList(),
    }));
    return features.map(({ name, anchor }) => ({ name, anchor, values: new IntList() }));
  }
}
