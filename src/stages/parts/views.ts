import { NULL_WORD } from '../../align/lexicon.js';
import { NOT_FOUND, PairTable } from '../../collections/pair-table.js';
import { Trie } from '../../collections/trie.js';
import { SHARED_COLUMNS } from '../../combine/votes.js';
import { valueReader } from '../../context/instance-base.js';
import { toArpaWord, writeArpa } from '../../formats/arpa.js';
import { formatLinks } from '../../formats/links.js';
import { formatNBestLine } from '../../formats/moses/nbest.js';
import { writeMosesTable } from '../../formats/moses/table-writer.js';
import { encodeModel, inline } from '../../graph/cache/model-codec.js';
import type { RecordType } from '../../graph/ports.js';
import { listNgrams } from '../../lm/listing.js';
import { Sdlm } from '../../lm/sdlm.js';
import { listNetwork } from '../../neural/listing.js';
import { listRules } from '../../rules/listing.js';
import { listConstituentParser, listParser, listTagger } from '../../syntax/listing.js';
import { Vocabulary } from '../../text/vocabulary.js';
import * as types from './records.js';

/** Other ways to show a record than as it is stored. */
export interface View<T = unknown> {
  /** A model as readable records. */
  unfold?: (record: T) => Iterable<object>;
  /** Lines in the field's usual format. */
  text?: (record: T) => Iterable<string>;
}

function view<T>({ name }: RecordType<T>, ways: View<T>): [string, View] {
  return [name, ways as View];
}

/** A small model's text is its stored form, which a later run takes as an input file. */
function stored<T>(type: RecordType<T>): Pick<View<T>, 'text'> {
  return { text: (model) => [encodeModel(type, model, inline)] };
}

const VIEWS = new Map([
  view(types.pairs, {
    text: ({ source, target }) => [target === undefined ? source : `${source}\t${target}`],
  }),
  view(types.sentences, {
    text: ({ source, target }) => [
      [source, ...(target ? [target] : [])].map((side) => side.join(' ')).join('\t'),
    ],
  }),
  view(types.aligned, { text: ({ links }) => [formatLinks(links)] }),
  view(types.layer, { text: ({ tags }) => [tags.join(' ')] }),
  view(types.treebank, {
    text: ({ words, tags, tree }) => [
      tree ?? words.map((word, i) => `${word.replaceAll(' ', '~')}|${tags[i]}`).join(' '),
    ],
  }),
  view(types.tagger, { unfold: listTagger }),
  view(types.parser, { unfold: listParser }),
  view(types.constituentParser, { unfold: listConstituentParser }),
  view(types.sdlm, { unfold: (model) => new Sdlm(model).events() }),
  view(types.weights, stored(types.weights)),
  view(types.ranking, {
    ...stored(types.ranking),
    unfold: ({ by, systems }) => systems.map(({ name, score }) => ({ system: name, [by]: score })),
  }),
  view(types.agreement, {
    ...stored(types.agreement),
    *unfold({ systems, weights, biases }) {
      if (systems.length === 0) return;
      for (const [k, name] of [...systems, ...SHARED_COLUMNS].entries())
        yield {
          [k < systems.length ? 'system' : 'feature']: name,
          weights: weights.map((ofOrder) => ofOrder[k]),
        };
      for (const [words, bias] of biases) yield { words, bias };
    },
  }),
  view(types.translations, { text: ({ text }) => [text] }),
  view(types.ruleTable, { unfold: listRules, text: writeMosesTable }),
  view(types.nbest, {
    text: ({ id, features, hypotheses }) =>
      hypotheses.map((hypothesis) => formatNBestLine({ id, features, ...hypothesis })),
  }),
  view(types.lm, {
    text: (model) => writeArpa(model),
    *unfold(model) {
      for (const ngram of listNgrams(model)) yield { ...ngram, words: ngram.words.map(toArpaWord) };
    },
  }),
  view(types.supertagLm, {
    text: ({ ngrams }) => writeArpa(ngrams),
    *unfold({ ngrams, words, pairs, counts }) {
      const [tagSet, wordSet, seen] = [
        new Vocabulary(ngrams.vocabulary),
        new Vocabulary(words),
        new PairTable(pairs),
      ];
      for (const ngram of listNgrams(ngrams))
        yield { ...ngram, words: ngram.words.map(toArpaWord) };
      for (const [pair, count] of counts.entries())
        yield { tag: tagSet.word(seen.first(pair)), word: wordSet.word(seen.second(pair)), count };
    },
  }),
  view(types.classLm, {
    text: ({ ngrams }) => writeArpa(ngrams),
    *unfold({ words, classOf, shares }) {
      const known = new Vocabulary(words);
      for (let id = 0; id < known.size; id++)
        yield { word: known.word(id), class: classOf[id], logProbability: shares[id] };
    },
  }),
  view(types.network, { unfold: listNetwork }),
  view(types.aligner, {
    *unfold({ sourceWords, targetWords, pairs, probabilities, ...positions }) {
      const [sources, targets] = [new Vocabulary(sourceWords), new Vocabulary(targetWords)];
      const entries = new PairTable(pairs);
      const spell = (words: Vocabulary, id: number): string | null =>
        id === NULL_WORD ? null : words.word(id);
      yield positions;
      for (let entry = 0; entry < entries.size; entry++) {
        const [source, target] = [
          spell(sources, entries.first(entry)),
          spell(targets, entries.second(entry)),
        ];
        const [forward, reverse] = probabilities.subarray(2 * entry);
        yield {
          source,
          target,
          ...(target !== null && { forward }),
          ...(source !== null && { reverse }),
        };
      }
    },
  }),
  view(types.lexicon, {
    *unfold({ words, counts, copies }) {
      const known = new Vocabulary(words);
      for (const [id, count] of counts.entries())
        yield { word: known.word(id), count, copies: copies[id] };
    },
  }),
  view(types.casing, {
    *unfold({ forms, usual, contexts, formInContext, capitalStart }) {
      const words = new Vocabulary(forms);
      const bigrams = new PairTable(contexts);
      yield { capitalStart };
      for (const form of usual) if (form !== NOT_FOUND) yield { form: words.word(form) };
      for (const [bigram, form] of formInContext.entries()) {
        yield {
          after: bigrams.first(bigram) < 0 ? null : words.word(bigrams.first(bigram)),
          form: words.word(form),
        };
      }
    },
  }),
  view(types.instances, {
    *unfold({ vocabulary, sequences, features, phraseGainRatio, rules, places }) {
      const [tags, trie] = [new Vocabulary(vocabulary), new Trie(sequences)];
      const spell = (tag: number): string => (tag < 0 ? '…' : tags.word(tag));
      const readers = features.map((feature) => valueReader(feature, places));
      yield { feature: 'phrase', gainRatio: phraseGainRatio };
      for (const { name, gainRatio } of features) yield { feature: name, gainRatio };
      for (const [instance, rule] of rules.entries()) {
        const values = readers.map((read) => read(instance));
        yield {
          rule,
          context: values.map((value, f) =>
            (features[f].anchor === 'span' ? trie.sequence(value) : [value]).map(spell).join(' '),
          ),
        };
      }
    },
  }),
  view(types.distances, {
    text: ({ distance, modifiers, parents }) => [
      ...(distance === null ? ['distance\tmodifiers\tparents'] : []),
      `${distance ?? 'root'}\t${modifiers}\t${parents}`,
    ],
  }),
]);

export function viewOf({ name }: RecordType): View {
  return VIEWS.get(name) ?? {};
}
