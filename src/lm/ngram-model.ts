import { hashPair, NOT_FOUND } from '../collections/pair-table.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { BEGIN, END, UNKNOWN } from './symbols.js';

/** A backoff model as a list, with natural logarithms. NaN marks a mere prefix. */
export interface NgramList {
  order: number;
  vocabulary: VocabularyData;
  /** Each n-gram is an earlier one and a word. Number 0 is the empty one. */
  parents: Int32Array;
  words: Int32Array;
  /** Each n-gram without its first word, if the list has them all. That spares a search for each. */
  suffixes?: Int32Array;
  logProbabilities: Float32Array;
  logBackoffs: Float32Array;
}

/**
 * A backoff model as an automaton. A state is one integer: the longest end of the history that can
 * still matter, so two histories with the same future share a state, and the decoder recombines them.
 */
export interface NgramModelData {
  order: number;
  vocabulary: VocabularyData;
  /** Open addressing, one n-gram a slot: state, word, log probability (a float), next state. */
  arcs: Int32Array;
  /**
   * For each state: the state to back off to, the log weight of doing so (a float), and 64 bits that
   * say which words, modulo 64, it has arcs for. Most look-ups fail, and these spare them a cache miss.
   */
  states: Int32Array;
  /** States are numbered shortest first. These are the first of each length, from 0 words up. */
  firstStates: number[];
}

export const ARC_WIDTH = 4;
export const STATE_WIDTH = 4;
export const FREE_SLOT = -1;
/** The state of an empty history. */
export const NO_HISTORY = 0;

export class NgramModel {
  readonly vocabulary: Vocabulary;
  /** The state after the last call of `score`. */
  state = NO_HISTORY;
  private readonly arcs: Int32Array;
  private readonly arcFloats: Float32Array;
  private readonly states: Int32Array;
  private readonly firstStates: number[];
  private readonly stateFloats: Float32Array;

  constructor({ vocabulary, arcs, states, firstStates }: NgramModelData) {
    this.vocabulary = new Vocabulary(vocabulary);
    this.arcs = arcs;
    this.arcFloats = floatView(arcs);
    this.states = states;
    this.firstStates = firstStates;
    this.stateFloats = floatView(states);
  }

  idOf(word: string): number {
    const id = this.vocabulary.find(word);
    return id === NOT_FOUND ? UNKNOWN : id;
  }

  beginState(): number {
    this.score(NO_HISTORY, BEGIN);
    return this.state;
  }

  /** How many words a state stands for. */
  lengthOf(state: number): number {
    let length = this.firstStates.length - 1;
    while (this.firstStates[length] > state) length--;
    return length;
  }

  /** ln p(word | state). */
  score(state: number, word: number): number {
    const { arcs, states } = this;
    let backoff = 0;
    for (;;) {
      if (states[filterOf(state, word)] & (1 << word)) {
        const at = slotOf(arcs, state, word);
        if (arcs[at] !== FREE_SLOT) {
          this.state = arcs[at + 3];
          return backoff + this.arcFloats[at + 2];
        }
      }
      if (state === NO_HISTORY) word = UNKNOWN;
      backoff += this.stateFloats[state * STATE_WIDTH + 1];
      state = states[state * STATE_WIDTH];
    }
  }

  /** ln p of a whole sentence, its end included. */
  scoreSentence(words: readonly string[]): number {
    let sum = 0;
    this.beginState();
    for (const word of words) sum += this.score(this.state, this.idOf(word));
    return sum + this.score(this.state, END);
  }
}

export function floatView(ints: Int32Array): Float32Array {
  return new Float32Array(ints.buffer, ints.byteOffset, ints.length);
}

export function filterOf(state: number, word: number): number {
  return state * STATE_WIDTH + 2 + ((word >> 5) & 1);
}

/** Where the search for an arc begins. */
export function homeOf(arcs: Int32Array, state: number, word: number): number {
  return Math.imul(hashPair(state, word), ARC_WIDTH) & (arcs.length - 1);
}

export function slotOf(arcs: Int32Array, state: number, word: number): number {
  const mask = arcs.length - 1;
  for (let at = homeOf(arcs, state, word); ; at = (at + ARC_WIDTH) & mask) {
    if (arcs[at] === FREE_SLOT || (arcs[at] === state && arcs[at + 1] === word)) return at;
  }
}
