import { gapOf } from '../rules/gaps.js';
import { GLUE, type Option } from './feature.js';
import type { Derivation } from './k-best.js';

/** The source words that a rule covers and the target words that it gives. Ends are exclusive. */
export type Span = [start: number, end: number, targetStart: number, targetEnd: number];

/** A derivation laid flat. */
export interface Unfolded {
  score: number;
  words: number[];
  /** From left to right in the target, each before those that fill its gaps. */
  options: Option[];
  /** Of the options that are not glue. */
  spans: Span[];
}

export function unfold(derivation: Derivation): Unfolded {
  const unfolded: Unfolded = { score: derivation.score, words: [], options: [], spans: [] };
  const { words, options, spans } = unfolded;

  function visit({ option, children }: Derivation): void {
    if (!option) return;
    options.push(option);
    if (option.rule === GLUE) return visit(children[1]);
    const span: Span = [option.start, option.end, words.length, 0];
    spans.push(span);
    for (let at = option.from; at < option.to; at++) {
      const symbol = option.words[at];
      if (symbol >= 0) words.push(symbol);
      else visit(children[gapOf(symbol)]);
    }
    span[3] = words.length;
  }

  // In both searches the top of a derivation is a chain to the left, as long as the sentence.
  const chain: Derivation[] = [];
  for (let link = derivation; link.option; link = link.children[0]) chain.push(link);
  chain.reverse().forEach(visit);
  return unfolded;
}
