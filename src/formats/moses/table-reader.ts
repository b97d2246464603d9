import { IntList, sharedCopy, withRoom } from '../../collections/arrays.js';
import { NOT_FOUND, PairTable } from '../../collections/pair-table.js';
import { Trie } from '../../collections/trie.js';
import { InputError } from '../../errors.js';
import { SOURCE_GAP, targetGap } from '../../rules/gaps.js';
import { REORDERING_WIDTH } from '../../rules/reordering.js';
import {
  distinctRows,
  SCORE_COUNT,
  sortRules,
  type RuleTableData,
} from '../../rules/rule-table.js';
import { Vocabulary } from '../../text/vocabulary.js';
import type { Line } from '../lines.js';
import { fieldsOf, wordsOf } from './words.js';

export const NONTERMINAL = '[X][X]';
export const LEFT_HAND_SIDE = '[X]';
/** Moses's floor for the logarithm of 0. */
const LOWEST = -100;
const LABEL = /^\[.*\]$/;

function logsOf(
  field: string | undefined,
  count: number,
  fail: (cause: string) => InputError,
): number[] {
  const values = wordsOf(field ?? '').map(Number);
  if (values.length !== count || !values.every((p) => p >= 0))
    throw fail(`${count} probabilities should stand in the third field`);
  return values.map((p) => Math.max(LOWEST, Math.log(p)));
}

/** Reads a Moses phrase table or Hiero rule table a line at a time, and then its reordering table, if it has one. */
export class MosesTableReader {
  private readonly sourceWords = new Vocabulary();
  private readonly targetWords = new Vocabulary();
  private readonly sources = new Trie();
  private readonly targets = new Trie();
  private readonly alignments = new Trie();
  private readonly rules = new PairTable();
  private readonly alignmentNodes = new IntList();
  private scores: Float32Array = new Float32Array(0);
  private counts: Float32Array = new Float32Array(0);
  private isHierarchical?: boolean;
  private reordering?: { rows: Trie; nodes: Int32Array };

  addRule({ text, number }: Line): void {
    if (text.trim() === '') return;
    const fail = (cause: string): InputError =>
      new InputError({
        line: number,
        cause,
        cure: 'Give a table as text, with lines of: source ||| target ||| four scores ||| alignment.',
      });
    const fields = fieldsOf(text);
    const scores = logsOf(fields.at(2), SCORE_COUNT, fail);
    const [source, target] = fields.map(wordsOf);
    this.isHierarchical ??= source.length > 1 && LABEL.test(source[source.length - 1]);
    const links = wordsOf(fields.at(3) ?? '').map((link) => link.split('-').map(Number));
    if (this.isHierarchical) {
      const labels = [source.pop(), target.pop()].filter((label) => label !== LEFT_HAND_SIDE);
      const other =
        labels.at(0) ??
        [...source, ...target].find((word) => LABEL.test(word) && word !== NONTERMINAL);
      if (other !== undefined)
        throw fail(`the label ${other} is syntax, and only Hiero's X is supported`);
    }
    if (source.length === 0 || !links.every(([i, j]) => i < source.length && j < target.length))
      throw fail('the source is empty, or a link lies outside the rule');

    const gaps = [...source.keys()].filter((i) => this.isHierarchical && source[i] === NONTERMINAL);
    const fillers = gaps.map((gap) => links.find(([i]) => i === gap)?.[1]);
    if (
      gaps.length > 2 ||
      gaps[1] === gaps[0] + 1 ||
      gaps.length === source.length ||
      fillers.includes(undefined)
    ) {
      throw fail(
        'a rule needs a source word, and at most two nonterminals that are linked and do not touch',
      );
    }
    const rule = this.rules.add(
      this.sources.addAll(
        source.map((word, i) => (gaps.includes(i) ? SOURCE_GAP : this.sourceWords.add(word))),
      ),
      this.targets.addAll(
        target.map((word, j) =>
          fillers.includes(j) ? targetGap(fillers.indexOf(j)) : this.targetWords.add(word),
        ),
      ),
    );
    if (rule < this.alignmentNodes.length) throw fail('this rule is in the table twice');
    const wordLinks = links
      .filter(([i]) => !gaps.includes(i))
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    this.alignmentNodes.push(this.alignments.addAll(wordLinks.flat()));
    (this.scores = withRoom(this.scores, (rule + 1) * SCORE_COUNT)).set(scores, rule * SCORE_COUNT);
    (this.counts = withRoom(this.counts, rule + 1))[rule] =
      Number(wordsOf(fields.at(4) ?? '').at(2)) || 1;
  }

  /** A pair that has no line here scores 0 for every orientation, as in Moses. */
  addReordering({ text, number }: Line): void {
    if (text.trim() === '') return;
    const fail = (cause: string): InputError =>
      new InputError({
        port: 'reordering',
        line: number,
        cause,
        cure: 'Only msd-bidirectional-fe reordering is supported.',
      });
    const fields = fieldsOf(text);
    const logs = logsOf(fields.at(2), REORDERING_WIDTH, fail);
    const nodeOf = (trie: Trie, words: Vocabulary, field: string): number =>
      wordsOf(field).reduce((node, word) => trie.child(node, words.find(word)), 0);
    const rule = this.rules.find(
      nodeOf(this.sources, this.sourceWords, fields[0]),
      nodeOf(this.targets, this.targetWords, fields[1]),
    );
    if (!this.reordering) {
      const rows = new Trie();
      this.reordering = {
        rows,
        nodes: new Int32Array(this.rules.size).fill(rows.addAll(new Int32Array(REORDERING_WIDTH))),
      };
    }
    // Equal rows are found by the bits of their floats.
    if (rule !== NOT_FOUND)
      this.reordering.nodes[rule] = this.reordering.rows.addAll(
        new Int32Array(Float32Array.from(logs).buffer),
      );
  }

  /** `maxSpan` is for a rule table, which does not say it. */
  finish(maxSpan: number): RuleTableData {
    const { rules, sources } = this;
    const column = (value: (rule: number) => number): Int32Array =>
      new Int32Array(rules.size).map((_, rule) => value(rule));
    const targets = distinctRows(
      this.targets,
      column((rule) => rules.second(rule)),
    );
    const alignments = distinctRows(this.alignments, this.alignmentNodes.view());
    const reordering = this.reordering && distinctRows(this.reordering.rows, this.reordering.nodes);
    return sortRules({
      sourceWords: this.sourceWords.data(),
      targetWords: this.targetWords.data(),
      sources,
      sourceOf: column((rule) => rules.first(rule)),
      targets: targets.rows,
      targetOf: targets.rowOf,
      alignments: alignments.rows,
      alignmentOf: alignments.rowOf,
      scores: this.scores,
      counts: this.counts,
      reordering: reordering && {
        scores: sharedCopy(new Float32Array(reordering.rows.items.buffer)),
        rowOf: reordering.rowOf,
      },
      maxSpan: this.isHierarchical ? maxSpan : undefined,
    }).table;
  }
}
