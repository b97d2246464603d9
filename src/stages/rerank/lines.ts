import type { Layer } from '../annotate/records/layer.js';
import type { Hypothesis, NBest } from '../decode/records/nbest.js';

/** The records of each line. The sentences of a line share its id. */
export function byLine<T extends { id: number }>(records: Iterable<T>): T[][] {
  const lines: T[][] = [];
  for (const record of records) {
    const last = lines.at(-1);
    if (last?.[0].id === record.id) last.push(record);
    else lines.push([record]);
  }
  return lines;
}

/** Translations of a line's sentences, as one. */
function joined(parts: readonly Hypothesis[]): Hypothesis {
  if (parts.length === 1) return parts[0];
  let [source, target] = [0, 0];
  const spans = parts.flatMap(({ spans: own, words }) => {
    const shifted = own.map(([a, b, c, d]): Hypothesis['spans'][number] => [
      source + a,
      source + b,
      target + c,
      target + d,
    ]);
    source += Math.max(0, ...own.map(([, end]) => end));
    target += words.length;
    return shifted;
  });
  const [{ values, tags }] = parts;
  return {
    words: parts.flatMap(({ words }) => words),
    score: parts.reduce((sum, { score }) => sum + score, 0),
    values: values.map((_, k) => parts.reduce((sum, part) => sum + part.values[k], 0)),
    spans,
    tags:
      tags &&
      Object.fromEntries(
        Object.keys(tags).map((layer) => [
          layer,
          parts.flatMap((part) => part.tags?.[layer] ?? []),
        ]),
      ),
  };
}

/** One list for a line: the best of all its sentences, and then that with another translation of any one of them. */
export function listOfLine(lists: readonly NBest[]): NBest {
  const best = lists.map(({ hypotheses }) => hypotheses[0]);
  const others = lists.flatMap(({ hypotheses }, k) =>
    hypotheses.slice(1).map((other) => joined(best.with(k, other))),
  );
  return { id: lists[0].id, features: lists[0].features, hypotheses: [joined(best), ...others] };
}

export function layerOfLine(parts: readonly Layer[]): Layer {
  let length = 0;
  const heads = parts.flatMap(({ heads: own = [], tags }) => {
    const offset = (length += tags.length) - tags.length;
    return own.map((head) => (head < 0 ? head : head + offset));
  });
  const [{ id, layer }] = parts;
  return parts.length === 1
    ? parts[0]
    : { id, layer, tags: parts.flatMap(({ tags }) => tags), ...(heads.length > 0 && { heads }) };
}
