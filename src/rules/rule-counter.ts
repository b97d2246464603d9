import { rowOf, withRoom } from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import { Trie } from '../collections/trie.js';
import { Vocabulary } from '../text/vocabulary.js';
import { targetGap } from './gaps.js';
import { LexicalWeights, SOURCE, TARGET } from './lexical-weights.js';
import { phraseProbabilities, type Side, type Smoothing } from './probabilities.js';
import { distinctRows, SCORE_COUNT, type RuleList } from './rule-table.js';

/** Counts rules as they are extracted, and then scores them. */
export class RuleCounter {
  readonly sourceWords = new Vocabulary();
  readonly targetWords = new Vocabulary();
  readonly sources = new Trie();
  readonly targets = new Trie();
  readonly alignments = new Trie();
  readonly lexicalWeights = new LexicalWeights();
  private readonly rules = new PairTable();
  /** The pairs (rule, inner alignment). */
  private readonly readings = new PairTable();
  private readingCounts: Float64Array = new Float64Array(0);

  withLink(alignment: number, source: number, target: number): number {
    return this.alignments.add(this.alignments.add(alignment, source), target);
  }

  /** Takes nodes of the three tries, and returns the rule's number in the list that `score` gives. */
  add(source: number, target: number, alignment: number, count: number): number {
    const rule = this.rules.add(source, target);
    const reading = this.readings.add(rule, alignment);
    (this.readingCounts = withRoom(this.readingCounts, reading + 1))[reading] += count;
    return rule;
  }

  score(smoothing: Smoothing): RuleList {
    const { rules, readings, readingCounts, sources, lexicalWeights } = this;
    // A rule's lexical weights come from its commonest inner alignment; of equals, the first seen.
    const counts = new Float64Array(rules.size);
    const commonest = new Int32Array(rules.size);
    for (let reading = 0; reading < readings.size; reading++) {
      const rule = readings.first(reading);
      const leads = counts[rule] === 0 || readingCounts[reading] > readingCounts[commonest[rule]];
      if (leads) commonest[rule] = reading;
      counts[rule] += readingCounts[reading];
    }
    const column = (value: (rule: number) => number): Int32Array =>
      commonest.map((_, rule) => value(rule));
    const sourceOf = column((rule) => rules.first(rule));
    const targets = distinctRows(
      this.targets,
      column((rule) => rules.second(rule)),
    );
    const alignments = distinctRows(
      this.alignments,
      column((rule) => readings.second(commonest[rule])),
    );

    const bySource = { of: sourceOf, count: sources.size };
    const byTarget = this.targetSides();
    const inverse = phraseProbabilities(counts, bySource, byTarget, smoothing);
    const direct = phraseProbabilities(counts, byTarget, bySource, smoothing);
    const scores = new Float32Array(rules.size * SCORE_COUNT);
    for (let rule = 0, at = 0; rule < rules.size; rule++) {
      const source = sources.sequence(sourceOf[rule]);
      const target = rowOf(targets.rows, targets.rowOf[rule]);
      const links = rowOf(alignments.rows, alignments.rowOf[rule]);
      scores[at++] = Math.log(inverse[rule]);
      scores[at++] = Math.log(lexicalWeights.weight(SOURCE, source, target, links));
      scores[at++] = Math.log(direct[rule]);
      scores[at++] = Math.log(lexicalWeights.weight(TARGET, target, source, links));
    }
    return {
      sourceWords: this.sourceWords.data(),
      targetWords: this.targetWords.data(),
      sources,
      sourceOf,
      targets: targets.rows,
      targetOf: targets.rowOf,
      alignments: alignments.rows,
      alignmentOf: alignments.rowOf,
      scores,
      counts: new Float32Array(counts),
    };
  }

  /** A target side is the same phrase whichever source gap fills which of its own. */
  private targetSides(): Side {
    const { rules, targets } = this;
    const unordered = new Int32Array(targets.size);
    for (let node = 1; node < unordered.length; node++) {
      const [parent, symbol] = [targets.parent(node), targets.lastSymbol(node)];
      const isSame = unordered[parent] === parent && symbol !== targetGap(1);
      unordered[node] = isSame
        ? node
        : targets.add(unordered[parent], Math.max(symbol, targetGap(0)));
    }
    return {
      of: new Int32Array(rules.size).map((_, rule) => unordered[rules.second(rule)]),
      count: targets.size,
    };
  }
}
