import { rowOf, RowsBuilder, sharedCopy, type Rows } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import { scan } from '../segments/scan.js';
import { declaredOf, type Declared } from '../segments/segment.js';
import { lowercase } from '../text/casing.js';
import { hasUnspacedScript, segmentWords } from '../text/unspaced.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { templateOf } from './template.js';

/** A term that a correction has changed. */
export interface CorrectedTerm {
  source: string;
  /** Empty if the correction has only withdrawn an earlier term. */
  target: string;
  /** What the model had said for it. */
  replaces: string;
}

export interface StoredPair extends Declared {
  /** A line of the training corpus, or the id of a correction. */
  id: number | string;
  source: string;
  target: string;
  /** Of a correction: when it was made. Those that were learnt together have the same. */
  time?: string;
  terms?: CorrectedTerm[];
}

/** Segment pairs as they were written, numbered from the oldest. They are only tokenised once they are found. */
export interface PairStore {
  readonly size: number;
  pairAt(k: number): StoredPair;
  /** The length of a source, in characters. */
  lengthAt(k: number): number;
  /** In rising order, the pairs whose source has one of the `searchWords`, or a `templateTerm`. */
  postingsOf(term: string): ArrayLike<number>;
}

/** The words under which a text is indexed. This is far quicker than the tokenizer. */
export function searchWords(text: string): string[] {
  const plain = lowercase(text.replace(/<[^<>]*>|&#?\w+;|[~&_]/g, '')).normalize('NFC');
  const runs = plain.match(/[\p{L}\p{M}]+/gu) ?? [];
  return hasUnspacedScript(plain) ? runs.flatMap(segmentWords) : runs;
}

/** The FNV-1a hash of a segment's template, spelled as no word is. */
export function templateTerm(segment: string): string {
  const template = templateOf(segment);
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < template.length; at++)
    hash = Math.imul(hash ^ template.charCodeAt(at), 0x01000193);
  return `#${(hash >>> 0).toString(36)}`;
}

export interface SavedPairs {
  ids: Int32Array;
  /** Each pair's source and then its target, in UTF-8, and where each text starts. */
  bytes: Uint8Array;
  starts: Float64Array;
  lengths: Int32Array;
  terms: VocabularyData;
  postings: Rows;
  /** Each pair's context and syntax, as a word of `values` in JSON. Absent if no pair has either. */
  declared?: { values: VocabularyData; ofPairs: Int32Array };
}

export class GrowingStore implements PairStore {
  hasContexts = false;
  private readonly pairs: StoredPair[] = [];
  /** An inverted index of the first so many pairs. It takes in the others when it is next asked. */
  protected index = { size: 0, lists: new Map<string, number[]>() };

  get size(): number {
    return this.pairs.length;
  }

  /** A pair with an empty side is left out. One of several lines also gives each pair of lines, unless they only wrap a sentence. */
  add(pair: StoredPair): void {
    if (pair.source.trim() === '' || pair.target.trim() === '') return;
    if (pair.source.includes('\n') && !scan(pair.source).some(({ kind }) => kind === 'wrap')) {
      const [sources, targets] = [pair.source.split('\n'), pair.target.split('\n')];
      if (sources.length === targets.length)
        sources.forEach((source, k) => this.add({ ...pair, source, target: targets[k] }));
    }
    this.push(pair);
  }

  /** Adds a pair as it is. */
  push(pair: StoredPair): void {
    this.hasContexts ||= pair.context !== undefined;
    this.pairs.push(pair);
  }

  pairAt(k: number): StoredPair {
    return this.pairs[k];
  }

  lengthAt(k: number): number {
    return this.pairs[k].source.length;
  }

  postingsOf(term: string): ArrayLike<number> {
    return this.postings().get(term) ?? [];
  }

  protected postings(): Map<string, number[]> {
    for (const { index, pairs } = this; index.size < pairs.length; index.size++) {
      const { source } = pairs[index.size];
      for (const term of [...searchWords(source), templateTerm(source)]) {
        const list = index.lists.get(term);
        if (!list) index.lists.set(term, [index.size]);
        else if (list[list.length - 1] !== index.size) list.push(index.size);
      }
    }
    return this.index.lists;
  }

  save(): SavedPairs {
    const texts = this.pairs.flatMap(({ source, target }) => [source, target]);
    const starts = new Float64Array(texts.length + 1);
    texts.forEach((text, k) => (starts[k + 1] = starts[k] + Buffer.byteLength(text)));
    const bytes = Buffer.from(new SharedArrayBuffer(starts[texts.length]));
    texts.forEach((text, k) => bytes.write(text, starts[k]));
    const [terms, postings] = [new Vocabulary(), new RowsBuilder()];
    for (const [term, list] of this.postings()) {
      terms.add(term);
      postings.addRow(list);
    }
    const values = new Vocabulary();
    const ofPairs = Int32Array.from(this.pairs, (pair) =>
      values.add(JSON.stringify(declaredOf(pair))),
    );
    const hasAny = this.pairs.some(({ context, syntax }) => context ?? syntax);
    return {
      ...(hasAny && { declared: { values: values.data(), ofPairs: sharedCopy(ofPairs) } }),
      ids: sharedCopy(Int32Array.from(this.pairs, ({ id }) => Number(id))),
      bytes: new Uint8Array(bytes.buffer),
      starts: sharedCopy(starts),
      lengths: sharedCopy(Int32Array.from(this.pairs, ({ source }) => source.length)),
      terms: terms.data(),
      postings: postings.build(),
    };
  }
}

export class SavedStore implements PairStore {
  readonly size: number;
  private readonly terms: Vocabulary;
  private readonly bytes: Buffer;
  private readonly declared?: Vocabulary;

  constructor(private readonly data: SavedPairs) {
    this.size = data.ids.length;
    this.terms = new Vocabulary(data.terms);
    this.declared = data.declared && new Vocabulary(data.declared.values);
    this.bytes = Buffer.from(data.bytes.buffer, data.bytes.byteOffset, data.bytes.length);
  }

  pairAt(k: number): StoredPair {
    const { ids, starts, declared } = this.data;
    const text = (at: number): string => this.bytes.toString('utf8', starts[at], starts[at + 1]);
    const own = JSON.parse(
      (declared && this.declared?.word(declared.ofPairs[k])) ?? '{}',
    ) as Declared;
    return { id: ids[k], source: text(2 * k), target: text(2 * k + 1), ...own };
  }

  lengthAt(k: number): number {
    return this.data.lengths[k];
  }

  postingsOf(term: string): ArrayLike<number> {
    const id = this.terms.find(term);
    return id === NOT_FOUND ? [] : rowOf(this.data.postings, id);
  }
}
