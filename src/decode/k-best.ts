import { PairTable } from '../collections/pair-table.js';
import { ROOT, Trie } from '../collections/trie.js';
import { gapOf } from '../rules/gaps.js';
import type { Option } from './feature.js';
import { NONE, type Lattice } from './lattice.js';
import type { OutputWords } from './output-words.js';

/** An option applied to the derivations of its tails. */
export interface Derivation {
  score: number;
  /** The empty translation has none. */
  option?: Option;
  children: Derivation[];
  /** Its words, as a node of the trie of outputs. */
  output: number;
}

/** A derivation in waiting: an arc, and the rank of the derivation to take from each tail. */
interface Candidate {
  arc: number;
  ranks: readonly number[];
}

/** The ranks of the best derivation with no, one and two tails. */
const BEST_RANKS = [[], [0], [0, 0]];

interface Agenda {
  /** The best derivations with distinct words, as far as they have been asked for. */
  found: Derivation[];
  waiting: Candidate[];
  /** Those of the waiting. They lie side by side, since each step looks through them all. */
  scores: number[];
  /** The last one taken, whose successors are not waiting yet. */
  taken: (Candidate & { score: number }) | undefined;
}

type Want = [node: number, rank: number];

/**
 * The best derivations with distinct words, by lazy enumeration (Huang and Chiang 2005, algorithm 3).
 * Repeats are dropped at every node (Huang, Knight and Joshi 2006), so the many ways to derive one
 * translation do not multiply.
 */
export class KBest {
  private readonly outputs = new Trie();
  private readonly seen = new PairTable();
  private readonly agendas: (Agenda | undefined)[];

  constructor(
    private readonly lattice: Lattice,
    private readonly options: readonly Option[],
    private readonly words: OutputWords,
  ) {
    this.agendas = new Array<Agenda | undefined>(lattice.nodeCount);
    this.agendaOf(0).found.push({ score: 0, option: undefined, children: [], output: ROOT });
  }

  find(goal: number, count: number): Derivation[] {
    // An explicit stack, since a long sentence has more phrases than the call stack has room.
    const wanted: Want[] = [[goal, count - 1]];
    while (wanted.length > 0) {
      const [node, rank] = wanted[wanted.length - 1];
      if (this.isSettled(node, rank)) {
        wanted.pop();
        continue;
      }
      const agenda = this.agendaOf(node);
      const needed = agenda.taken
        ? this.addSuccessors(agenda, agenda.taken)
        : this.takeBest(node, agenda);
      if (needed) wanted.push(needed);
    }
    return this.agendaOf(goal).found;
  }

  private tailOf(arc: number, k: number): number {
    return this.lattice.tails.items[2 * arc + k];
  }

  private agendaOf(node: number): Agenda {
    let agenda = this.agendas[node];
    if (agenda) return agenda;
    agenda = this.agendas[node] = { found: [], waiting: [], scores: [], taken: undefined };
    const { firstArc, nextArc, arcScores } = this.lattice;
    for (let arc = firstArc.items[node]; arc !== NONE; arc = nextArc.items[arc]) {
      const tails = this.tailOf(arc, 0) === NONE ? 0 : this.tailOf(arc, 1) === NONE ? 1 : 2;
      agenda.waiting.push({ arc, ranks: BEST_RANKS[tails] });
      agenda.scores.push(arcScores[arc]);
    }
    return agenda;
  }

  /** Whether a node's derivation of this rank is known, or known not to exist. */
  private isSettled(node: number, rank: number): boolean {
    const { found, waiting, taken } = this.agendaOf(node);
    return rank < found.length || (waiting.length === 0 && !taken);
  }

  /** This and `takeBest` either take their step, or return the derivation that must be found first. */
  private addSuccessors(
    agenda: Agenda,
    { score, arc, ranks }: Candidate & { score: number },
  ): Want | undefined {
    // The first rank only rises while the second is 0, so that no pair of ranks is reached twice.
    const first = ranks.length === 2 && ranks[1] > 0 ? 1 : 0;
    for (let k = first; k < ranks.length; k++) {
      if (!this.isSettled(this.tailOf(arc, k), ranks[k] + 1))
        return [this.tailOf(arc, k), ranks[k] + 1];
    }
    for (let k = first; k < ranks.length; k++) {
      const { found } = this.agendaOf(this.tailOf(arc, k));
      if (ranks[k] + 1 === found.length) continue;
      const loss = found[ranks[k]].score - found[ranks[k] + 1].score;
      agenda.waiting.push({ arc, ranks: ranks.map((rank, own) => rank + Number(own === k)) });
      agenda.scores.push(score - loss);
    }
    return (agenda.taken = undefined);
  }

  private takeBest(node: number, agenda: Agenda): Want | undefined {
    const { waiting, scores } = agenda;
    let best = 0;
    for (let k = 1; k < scores.length; k++) if (scores[k] >= scores[best]) best = k;
    const score = scores[best];
    const { arc, ranks } = waiting[best];
    for (let k = 0; k < ranks.length; k++) {
      if (!this.isSettled(this.tailOf(arc, k), ranks[k])) return [this.tailOf(arc, k), ranks[k]];
    }
    agenda.taken = { arc, ranks, score };
    waiting[best] = waiting[waiting.length - 1];
    waiting.pop();
    scores[best] = scores[scores.length - 1];
    scores.pop();

    const option = this.options[this.lattice.options.items[arc]];
    const children = ranks.map((rank, k) => this.agendaOf(this.tailOf(arc, k)).found[rank]);
    const output = this.outputOf(option, children);
    const known = this.seen.size;
    if (this.seen.add(node, output) === known)
      agenda.found.push({ score, option, children, output });
    return undefined;
  }

  private outputOf({ words, from, to, gaps }: Option, children: readonly Derivation[]): number {
    const { outputs } = this;
    let output = children.length > gaps ? children[0].output : ROOT;
    for (let at = from; at < to; at++) {
      if (words[at] >= 0) {
        output = outputs.add(output, this.words.wordId(words[at]));
        continue;
      }
      const filler = children[gapOf(words[at])].output;
      if (output === ROOT) output = filler;
      else for (const word of outputs.sequence(filler)) output = outputs.add(output, word);
    }
    return output;
  }
}
