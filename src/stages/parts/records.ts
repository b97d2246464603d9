import { z } from 'zod';
import type { AlignerData } from '../../align/aligner.js';
import type { AgreementData } from '../../combine/agreement.js';
import type { Ranking } from '../../combine/ranking.js';
import { ANCHORS } from '../../context/features.js';
import type { InstanceBase } from '../../context/instance-base.js';
import { modelType, recordType } from '../../graph/ports.js';
import type { ClassModelData } from '../../lm/class-model.js';
import type { NgramModelData } from '../../lm/ngram-model.js';
import type { SdlmData } from '../../lm/sdlm.js';
import type { SupertagModelData } from '../../lm/supertag-model.js';
import type { NetworkData } from '../../neural/network.js';
import type { RuleTableData } from '../../rules/rule-table.js';
import { layoutSchema, range } from '../../segments/layout.js';
import type { LexiconData } from '../../segments/lexicon.js';
import { depthsOf } from '../../syntax/annotation.js';
import type { ConstituentParserData } from '../../syntax/constituents/parser.js';
import type { ParserData } from '../../syntax/parser.js';
import type { TaggerData } from '../../syntax/tagger.js';
import type { CasingModel } from '../../text/casing.js';

export { bytes, files } from '../../graph/ports.js';

/** A sentence's line number in its file. It joins the streams, and never falls. The sentences of one line share it. */
const id = z.int().min(0);
const position = z.int().min(0);
const tokens = z.array(z.string().regex(/^\S+$/, 'a token is not empty and has no white space'));
const numbers = z.record(z.string(), z.number());

const pairSchema = z.object({
  id,
  source: z.string(),
  target: z.string().optional(),
  /** More references beside `target`. */
  others: z.array(z.string()).optional(),
});
export type Pair = z.output<typeof pairSchema>;
export const pairs = recordType('pairs', pairSchema);

const sides = z.object({ source: tokens, target: tokens.optional() });
const sentenceSchema = z.object({
  id,
  ...sides.shape,
  cased: sides.optional(),
  /** It does not spell its whole line: it is one of several, or marks were taken out. */
  partial: z.boolean().optional(),
  /** Of a sentence to learn from: the stretches that had formatting round them. */
  tagged: z.object({ source: z.array(range), target: z.array(range).optional() }).optional(),
  /** Of one to translate: all that was taken out of it. */
  layout: layoutSchema.optional(),
});
export type Sentence = z.output<typeof sentenceSchema>;
export const sentences = recordType('sentences', sentenceSchema);

export const dropped = recordType(
  'dropped',
  z.object({ id, reason: z.string(), source: z.string(), target: z.string() }),
);

const warningSchema = z.object({
  kind: z.enum(['overlap', 'copies', 'swapped', 'shifted']),
  set: z.string(),
  count: position,
  of: position,
  /** The id of the first such pair, or 0. */
  first: id,
  message: z.string(),
});
export type Warning = z.output<typeof warningSchema>;
export const warnings = recordType('warnings', warningSchema);

const alignedSchema = z
  .object({ id, source: tokens, target: tokens, links: z.array(z.tuple([position, position])) })
  .refine(
    ({ source, target, links }) => links.every(([i, j]) => i < source.length && j < target.length),
    'a link lies outside the sentence pair',
  );
export type Aligned = z.output<typeof alignedSchema>;
export const aligned = recordType('aligned', alignedSchema);

export const occurrences = recordType(
  'occurrences',
  z.object({
    id,
    rules: z.array(z.tuple([position, position, position], position)),
    targets: z.array(position).optional(),
  }),
);

export const ruleCounts = recordType(
  'rule-counts',
  z.object({ grammar: z.string(), distinct: position, total: position }),
);

const layerSchema = z.object({
  id,
  layer: z.string(),
  tags: tokens,
  /** In a layer that comes from a parse: each token's parent, or -1 for a root. */
  heads: z.array(z.int().min(-1)).optional(),
  /** In such a layer: the parts of speech that the parse rests on. */
  pos: tokens.optional(),
});
export type Layer = z.output<typeof layerSchema>;
export const layer = recordType('layer', layerSchema);

const treebankSchema = z
  .object({
    id,
    field: z.string(),
    words: z.array(z.string().regex(/\S/)),
    tags: tokens,
    pos: tokens.optional(),
    heads: z.array(z.int().min(-1)).optional(),
    /** With the field `tree`: the constituents, in brackets. */
    tree: z.string().optional(),
    tokens,
  })
  .refine(
    ({ words, tags, pos = tags, heads = tags }) =>
      [tags, pos, heads].every(({ length }) => length === words.length),
    'tags, pos and heads need one value for each word',
  )
  .refine(
    ({ field, heads }) => (heads ? depthsOf(heads) : field !== 'dependency'),
    'the heads must make one tree',
  );
export type TreebankRecord = z.output<typeof treebankSchema>;
export const treebank = recordType('treebank', treebankSchema);
export const tagger = modelType<TaggerData>('tagger', 1);
export const parser = modelType<ParserData>('parser', 1);
export const constituentParser = modelType<ConstituentParserData>('constituent-parser', 1);

const feature = z.object({
  name: z.string(),
  layer: z.string(),
  anchor: z.enum(ANCHORS),
  values: z.array(z.string()),
});
export const contexts = recordType(
  'contexts',
  z.object({ id, features: z.array(feature), depths: z.array(position).optional() }),
);

export const distances = recordType(
  'distances',
  z.object({ distance: position.nullable(), modifiers: position, parents: position }),
);

const spanScore = z.object({
  span: z.tuple([position, position], position),
  values: z.array(z.array(z.number().nullable())),
});
const spanScoresSchema = z.object({ id, features: z.array(z.string()), spans: z.array(spanScore) });
export type SentenceScores = z.output<typeof spanScoresSchema>;
export const spanScores = recordType('span-scores', spanScoresSchema);

const hypothesis = z.object({
  words: tokens,
  score: z.number(),
  values: z.array(z.number()),
  /** From another system: its name, and the text as it gave it. */
  system: z.string().optional(),
  text: z.string().optional(),
  /** From a table with tags: those of each layer. */
  tags: z.record(z.string(), tokens).optional(),
  rules: z.array(z.tuple([z.int(), position, position], position)).optional(),
  links: z.array(z.tuple([position, position])).optional(),
  spans: z.array(z.tuple([position, position, position, position])),
});
export type Hypothesis = z.output<typeof hypothesis>;
const nbestSchema = z
  .object({
    id,
    features: z.array(z.string()),
    hypotheses: z.array(hypothesis).min(1),
    effort: z.object({ options: position, hypotheses: position }).optional(),
    layout: layoutSchema.optional(),
  })
  .refine(
    ({ features, hypotheses }) =>
      hypotheses.every(({ values }) => values.length === features.length),
    'a hypothesis needs one value for each feature',
  );
export type NBest = z.output<typeof nbestSchema>;
export const nbest = recordType('nbest', nbestSchema);

const translationSchema = z.object({
  id,
  text: z.string(),
  alternatives: z.array(z.string()).optional(),
  /** The alternatives of each of the line's sentences. */
  sentences: z.array(z.array(z.string())).optional(),
});
export type Translation = z.output<typeof translationSchema>;
export const translations = recordType('translations', translationSchema);

export const scores = recordType(
  'scores',
  z.object({ segments: z.int(), scores: numbers, signatures: z.record(z.string(), z.string()) }),
);

const segmentSchema = z.object({ id, statistics: z.record(z.string(), z.array(z.number())) });
export type Segment = z.output<typeof segmentSchema>;
export const segments = recordType('segments', segmentSchema);

export const differences = recordType(
  'differences',
  z.object({ id, metric: z.string(), system: z.number(), baseline: z.number() }),
);

export const curve = recordType(
  'curve',
  z.object({ iteration: z.int(), bleu: z.number(), weights: numbers }),
);

export const gainRatios = recordType(
  'gain-ratios',
  z.object({ feature: z.string(), gainRatio: z.number() }),
);

const packedSchema = z.object({ part: z.string(), gzip: z.base64() });
export type Packed = z.output<typeof packedSchema>;
export const packed = recordType('packed', packedSchema);

export const aligner = modelType<AlignerData>('aligner', 1);
export const casing = modelType<CasingModel>('casing', 1);
export const lexicon = modelType<LexiconData>('lexicon', 1);
export const ruleTable = modelType<RuleTableData>('rule-table', 1);
export const lm = modelType<NgramModelData>('lm', 1);
export const supertagLm = modelType<SupertagModelData>('supertag-lm', 1);
export const classLm = modelType<ClassModelData>('class-lm', 1);
export const network = modelType<NetworkData>('network', 1);
export const sdlm = modelType<SdlmData>('sdlm', 1);
export const instances = modelType<InstanceBase>('instances', 1);
export const weights = modelType('weights', 1, numbers);
export const ranking = modelType<Ranking>(
  'ranking',
  1,
  z.object({
    by: z.enum(['bleu', 'consensus']),
    systems: z.array(z.object({ name: z.string(), score: z.number() })).min(1),
  }),
);
export const agreement = modelType<AgreementData>(
  'agreement',
  1,
  z.object({
    systems: z.array(z.string()),
    weights: z.array(z.array(z.number())),
    worth: z.array(z.number()),
    biases: z.array(z.tuple([z.string(), z.number()])),
  }),
);
