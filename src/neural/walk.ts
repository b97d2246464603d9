/*
 * A translation as a walk over its source (Alkhouli et al. 2016): before each target word it jumps to
 * the source word that this one is affiliated with. Training and search both go by this file.
 */

/** Positions that are not in the sentence. -1 is its beginning. */
export const NOWHERE = -2;
export const UNTOLD = -3;
export const HISTORY = 3;
/** Longer jumps count as this long. */
export const LONGEST_JUMP = 7;
export const JUMPS = 2 * LONGEST_JUMP + 1;

export function jumpOf(from: number, to: number): number {
  return Math.max(-LONGEST_JUMP, Math.min(LONGEST_JUMP, to - from)) + LONGEST_JUMP;
}

/** The way through one aligned pair of phrases or sentences. */
export interface Route {
  /** For each target word, its source word. */
  focuses: number[];
  /** For each target word, the first source word before that one which is yet to be translated. */
  pendings: number[];
  /** The source words that have no link. */
  omitted: number[];
}

/**
 * A word with several links takes the middle one, and a word with none takes that of the next word,
 * or else of the last (Devlin et al. 2014). `links` is source, target, source, target..., by source.
 */
export function routeOf(links: ArrayLike<number>, sourceLength: number, length: number): Route {
  const sources = Array.from({ length }, (): number[] => []);
  const firstTargets = new Array<number>(sourceLength).fill(NOWHERE);
  for (let at = links.length - 2; at >= 0; at -= 2) {
    sources[links[at + 1]].push(links[at]);
    firstTargets[links[at]] = links[at + 1];
  }
  const middles = sources.map((linked) => linked.at(linked.length >> 1));
  const focuses = new Array<number>(length);
  let next = middles.findLast((middle) => middle !== undefined) ?? 0;
  for (let j = length - 1; j >= 0; j--) focuses[j] = next = middles[j] ?? next;
  return {
    focuses,
    pendings: focuses.map((focus, j) => {
      const pending = firstTargets.findIndex((first) => first > j);
      return pending >= 0 && pending < focus ? pending : NOWHERE;
    }),
    omitted: [...firstTargets.keys()].filter((i) => firstTargets[i] === NOWHERE),
  };
}

/** Where a walk stands: all that a network sees, beside the source sentence. */
export class Walk {
  focus = -1;
  previous = -1;
  pending = NOWHERE;
  /** The last target words, the latest first. How they are numbered is up to the walker. */
  readonly history = new Int32Array(HISTORY);

  restart(position: number, pending: number, word: number): void {
    this.focus = this.previous = position;
    this.pending = pending;
    this.history.fill(word);
  }

  jump(focus: number, pending: number): void {
    this.previous = this.focus;
    this.focus = focus;
    this.pending = pending;
  }

  say(word: number): void {
    for (let k = HISTORY - 1; k > 0; k--) this.history[k] = this.history[k - 1];
    this.history[0] = word;
  }

  /** The last jump and the way back to the pending word, as one number below `MOVES`. */
  get move(): number {
    const { focus, previous, pending } = this;
    const jump = previous === UNTOLD ? JUMPS : jumpOf(previous, focus);
    return jump * (JUMPS + 1) + (pending < 0 ? JUMPS : jumpOf(focus, pending));
  }
}

export const MOVES = (JUMPS + 1) ** 2;
export const MOVE_FACTORS = 2 * (JUMPS + 1);

export function factorsOfMove(move: number): number[] {
  return [Math.floor(move / (JUMPS + 1)), JUMPS + 1 + (move % (JUMPS + 1))];
}
