import fc from 'fast-check';
import { linesOf } from '../../src/formats/lines.js';

export const linesIn = (text) => linesOf([Buffer.from(text)]);

/** Whether there is one root, which every word reaches. */
export function isTree(heads) {
  const reachesRoot = (word) => {
    for (let steps = 0; steps <= heads.length && word !== -1; steps++) word = heads[word];
    return word === -1;
  };
  return heads.filter((head) => head === -1).length === 1 && heads.every((_, i) => reachesRoot(i));
}

/** The heads of any tree over `length` words, crossing arcs included. */
export function anyHeads(length) {
  const order = fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
  return fc
    .tuple(order, fc.array(fc.nat(), { minLength: length, maxLength: length }))
    .map(([words, picks]) => {
      const heads = Array(length).fill(-1);
      for (let k = 1; k < length; k++) heads[words[k]] = words[picks[k] % k];
      return heads;
    });
}

/** CoNLL-U from rows of `ID form UPOS head relation`. */
export function conllu(...rows) {
  return rows
    .map((row) => {
      const [id, form, upos = '_', head = '_', relation = '_'] = row.split(' ');
      return [id, form, '_', upos, '_', '_', head, relation, '_', '_'].join('\t');
    })
    .join('\n');
}
