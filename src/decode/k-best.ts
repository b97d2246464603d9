import { PairTable } from '../collections/pair-table.js';
import { ROOT, Trie } from '../collections/trie.js';
import type { Option } from './feature.js';
import { NONE, type Lattice } from './lattice.js';

export interface Derivation {
  score: number;
  options: Option[];
}

/** A way into a node: an arc after the path of the given rank into the arc's tail. */
interface Path {
  score: number;
  arc: number;
  rank: number;
  /** The words so far, as a node of the trie of outputs. */
  output: number;
}

interface Agenda {
  /** The best paths with distinct words, as far as they have been asked for. */
  found: Path[];
  /** At most one for each arc. */
  waiting: Path[];
  /** The last one taken, whose successor is not waiting yet. */
  taken?: Path;
}

/**
 * The `count` best derivations with distinct words, by lazy enumeration (Huang and Chiang 2005,
 * algorithm 3). Repeats are dropped at every node (Huang, Knight and Joshi 2006), so the many ways
 * to cut one translation into phrases do not multiply.
 */
export function kBest(
  lattice: Lattice,
  options: readonly Option[],
  goal: number,
  count: number,
): Derivation[] {
  const tails = lattice.tails.items;
  const outputs = new Trie();
  const seen = new PairTable();
  const agendas = new Array<Agenda | undefined>(goal + 1);
  agendas[0] = { found: [{ score: 0, arc: NONE, rank: 0, output: ROOT }], waiting: [] };

  function agendaOf(node: number): Agenda {
    let agenda = agendas[node];
    if (agenda) return agenda;
    agenda = agendas[node] = { found: [], waiting: [] };
    for (let arc = lattice.firstArc.items[node]; arc !== NONE; arc = lattice.nextArc.items[arc]) {
      agenda.waiting.push({ score: lattice.arcScores[arc], arc, rank: 0, output: ROOT });
    }
    return agenda;
  }

  const isSettled = ({ found, waiting, taken }: Agenda, rank: number): boolean =>
    rank < found.length || (waiting.length === 0 && !taken);

  /** One step towards a node's next path. Returns the path that must be found first, if any. */
  function step(node: number, agenda: Agenda): [node: number, rank: number] | undefined {
    const { waiting, taken } = agenda;
    if (taken) {
      const { arc, rank } = taken;
      const before = agendaOf(tails[arc]);
      if (!isSettled(before, rank + 1)) return [tails[arc], rank + 1];
      agenda.taken = undefined;
      if (rank + 1 === before.found.length) return undefined;
      const score = taken.score - before.found[rank].score + before.found[rank + 1].score;
      waiting.push({ score, arc, rank: rank + 1, output: ROOT });
      return undefined;
    }
    let best = 0;
    for (let k = 1; k < waiting.length; k++) if (waiting[k].score >= waiting[best].score) best = k;
    const path = waiting[best];
    const before = agendaOf(tails[path.arc]);
    if (!isSettled(before, path.rank)) return [tails[path.arc], path.rank];
    waiting[best] = waiting[waiting.length - 1];
    waiting.pop();
    agenda.taken = path;
    const { words, from, to } = options[lattice.options.items[path.arc]];
    path.output = before.found[path.rank].output;
    for (let at = from; at < to; at++) path.output = outputs.add(path.output, words[at]);
    const known = seen.size;
    if (seen.add(node, path.output) === known) agenda.found.push(path);
    return undefined;
  }

  // An explicit stack, since a long sentence has more phrases than the call stack has room.
  const wanted: [node: number, rank: number][] = [[goal, count - 1]];
  while (wanted.length > 0) {
    const [node, rank] = wanted[wanted.length - 1];
    const agenda = agendaOf(node);
    if (isSettled(agenda, rank)) {
      wanted.pop();
      continue;
    }
    const needed = step(node, agenda);
    if (needed) wanted.push(needed);
  }

  return agendaOf(goal).found.map((last) => {
    const used: Option[] = [];
    for (let path = last; path.arc !== NONE; path = agendaOf(tails[path.arc]).found[path.rank]) {
      used.push(options[lattice.options.items[path.arc]]);
    }
    return { score: last.score, options: used.reverse() };
  });
}
