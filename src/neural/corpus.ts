import { flatLinks, type Links } from '../align/links.js';
import { RowsBuilder } from '../collections/arrays.js';
import { Vocabulary } from '../text/vocabulary.js';
import { factorize, type Factoring } from './factors.js';
import { MARKS, NOTHING_MARK, type Shape } from './network.js';
import { jumpOf, NOWHERE, routeOf, type Route, type Walk } from './walk.js';

/** One language's sentences as word ids. The marks have the first. */
export class Side {
  readonly words = new Vocabulary();
  readonly sentences = new RowsBuilder();
  longest = 0;
  private readonly counts = MARKS.map(() => Number.MAX_SAFE_INTEGER);

  constructor() {
    for (const mark of MARKS) this.words.add(mark);
  }

  add(words: readonly string[]): void {
    const ids = words.map((word) => this.words.add(word));
    for (const id of ids) this.counts[id] = (this.counts.at(id) ?? 0) + 1;
    this.sentences.addRow(ids);
    this.longest = Math.max(this.longest, ids.length);
  }

  get names(): string[] {
    return this.counts.map((_, id) => this.words.word(id));
  }

  factorize(): Factoring {
    return factorize(this.names, this.counts);
  }
}

export interface RoutedPair extends Route {
  source: Int32Array;
  target: Int32Array;
}

/** The word-aligned sentence pairs that a network learns from. */
export class AlignedCorpus {
  readonly source = new Side();
  readonly target = new Side();
  private readonly links = new RowsBuilder();

  get size(): number {
    return this.links.rowCount;
  }

  /** A pair with no link has no walk, and is left out. */
  add(source: readonly string[], target: readonly string[], links: Links): void {
    if (links.length === 0) return;
    this.source.add(source);
    this.target.add(target);
    this.links.addRow(flatLinks(links));
  }

  pair(s: number): RoutedPair {
    const [source, target] = [this.source.sentences.row(s), this.target.sentences.row(s)];
    return { source, target, ...routeOf(this.links.row(s), source.length, target.length) };
  }
}

/**
 * Walks through a pair, and stops wherever the network has something to predict. In the history,
 * target word j is `firstWord + j`. A source word with no link gives the outcome `NOTHING_MARK`.
 */
export function forEachExample(
  { source, target, focuses, pendings, omitted }: RoutedPair,
  { predicts }: Shape,
  walk: Walk,
  firstWord: number,
  visit: (outcome: number) => void,
): void {
  walk.restart(-1, NOWHERE, firstWord - 1);
  focuses.forEach((focus, j) => {
    if (predicts === 'jumps') visit(jumpOf(walk.focus, focus));
    walk.jump(focus, pendings[j]);
    if (predicts === 'words') visit(target[j]);
    walk.say(firstWord + j);
  });
  if (predicts === 'jumps') return visit(jumpOf(walk.focus, source.length));
  for (const position of omitted) {
    walk.jump(position, NOWHERE);
    visit(NOTHING_MARK);
  }
}
