import { IntList, rowCount } from '../collections/arrays.js';
import { ROOT, Trie } from '../collections/trie.js';
import type { Text } from '../text/corpus.js';
import { BEGIN, END, UNKNOWN } from './symbols.js';

/** The n-grams of a text. The arrays are indexed by trie node. */
export interface NgramCounts {
  ngrams: Trie;
  orders: Int32Array;
  /** The n-gram without its first word. Its node id is lower. */
  suffixes: Int32Array;
  counts: Int32Array;
}

export function countNgrams({ sentences }: Text, order: number): NgramCounts {
  const ngrams = new Trie();
  const [orders, suffixes, counts] = [new IntList(), new IntList(), new IntList()];
  const nodeOf = (context: number, word: number, suffix: number): number => {
    const node = ngrams.add(context, word);
    if (node === counts.length) {
      orders.push(orders.items[context] + 1);
      suffixes.push(suffix);
      counts.push(0);
    }
    return node;
  };
  for (const list of [orders, suffixes, counts]) list.push(0);
  const [, begin] = [UNKNOWN, BEGIN, END].map((symbol) => nodeOf(ROOT, symbol, ROOT));

  // contexts[n] is the n-gram that ends at the word before.
  const contexts = new Int32Array(order + 1);
  for (let s = 0; s < rowCount(sentences); s++) {
    const [start, end] = [sentences.starts[s], sentences.starts[s + 1]];
    contexts[1] = begin;
    for (let at = start; at <= end; at++) {
      const word = at < end ? sentences.items[at] : END;
      const longest = Math.min(order, at - start + 2);
      let context = ROOT;
      let node = ROOT;
      for (let n = 1; n <= longest; n++) {
        node = nodeOf(context, word, node);
        context = contexts[n];
        contexts[n] = node;
      }
      counts.items[node]++;
    }
  }
  // So far only the longest n-gram at each word was counted: those of the top order, and those
  // that start with <s>. Every other one counts the distinct words that it follows (Kneser and Ney 1995).
  for (let node = 1; node < counts.length; node++) {
    if (orders.items[node] > 1) counts.items[suffixes.items[node]]++;
  }
  return { ngrams, orders: orders.view(), suffixes: suffixes.view(), counts: counts.view() };
}
