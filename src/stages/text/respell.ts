import { identity, map } from 'rxjs';
import { z } from 'zod';
import { oncePer } from '../../collections/once.js';
import { model, optional } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import type { RuleTableData } from '../../rules/rule-table.js';
import { WordRules } from '../../rules/word-rules.js';
import { Respeller } from '../../text/respelling.js';
import { ruleTableType } from '../rules/records/rule-table.js';
import { taggedOf } from './layouts.js';
import { sentencesType, type Sentence } from './records/sentences.js';

/** A model folder runs the stage anew for each batch of text. */
const respellerOf = oncePer((table: RuleTableData) => new Respeller(new WordRules(table).counts()));

/**
 * @example
 * sentences$.pipe(respell({}, { table })) // "gartentische" becomes "garten", "tische"
 */
export const respell = defineStage({
  name: 'respell',
  summary:
    'Replaces a source word that has no translation by another form of it, or by the parts of a compound. Without a table it changes nothing.',
  params: {
    capitals: z
      .boolean()
      .default(false)
      .describe(
        'Also takes words with a capital, as German nouns need. Otherwise they count as names.',
      ),
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: { table: optional(model(ruleTableType)) },
  output: sentencesType,
  operator: ({ capitals }, { table }) => {
    if (!table) return identity;
    const respeller = respellerOf(table);
    return map((sentence: Sentence) => {
      const { source, cased } = sentence;
      const written = cased?.source ?? source;
      // A lone word within tags is the name of something.
      const names = new Set(
        taggedOf(sentence).flatMap(([start, end]) =>
          end - start <= 2 && !/\p{L}/u.test(source.slice(start + 1, end).join('')) ? [start] : [],
        ),
      );
      const words = source.map((word, i) => {
        const hasCapital = /\p{Lu}/u.test(written[i]);
        return (hasCapital && !capitals) || names.has(i)
          ? [word]
          : respeller.respell(word, hasCapital);
      });
      const kept = words.flatMap((parts, i) => (parts[0] === source[i] ? written[i] : parts));
      return {
        ...sentence,
        source: words.flat(),
        ...(cased && { cased: { ...cased, source: kept } }),
      };
    });
  },
});
