# Trains, tunes and scores a system. Source context and target tags play a part if their vars ask for any.
include: [corpus.yaml, context.yaml, target-tags.yaml]

vars:
  grammar: phrase # or hiero
  search: null # phrase or chart. By default, the one that fits the grammar
  table: extract # the node whose rules the decoder takes
  joint: [] # neural models in phrase search: any of words, jumps
  members: 1 # of how many networks the joint model of words is an ensemble
  classes: null # how many word classes, for an n-gram model of them
  moreClasses: [] # other numbers of classes, each for one more such model
  rescorers: [] # neural models that choose among the best translations: any of forward, backward, inverse
  rescorerWords: 2600000 # how many words each of those is trained on, at most
  rescorerLayers: [] # the layers whose tags they see beside the source words, such as ltag or dependency
  backwardJoint: [] # joint models that read from the end, beside the rescorers: any of words, jumps
  featureModels: [] # more decoder features: nodes, or { stage: PATH, inputs: NODE }
  translationMemory: false # whether training pairs serve as matches, and those that were held out join the model folder
  keepCorpus: true # in the model folder, which needs it to carry corrections over to other sentences
  # Rescorers get more out of the time than a wider search does.
  candidates: { $case: $rescorers, '': 60, $else: 40 }
  popLimit: { $case: $rescorers, '': 100, $else: 60 }
  beam: null # how far below its best a stack or a chart cell goes
  distortionLimit: 6
  lexicalReordering: true # false leaves only the cost of a jump's length
  tuner: mira # or mert
  seed: 1
  seeds: [$seed] # with several, the table gives their mean
  ownFrom: { $case: $general, 'null': null, $else: train-tokens }
  memoryFrom: { $case: $translationMemory, true: whole-memory, false: training-memory }
  weightsFrom: tune
  shortlist: { $case: $rescorers, '': 1, $else: 20 } # how many translations go to the rescorers
  # How far below the best those may score.
  margin: { $case: $grammaticality, 'null': { $case: $rescorers, '': null, $else: 6 } }
  nbest: { $case: $grammaticality, 'null': $shortlist, $else: 100 } # how many translations go to rerank
  rerank: weights # or mbr
  rerankFrom: { $case: $grammaticality, 'null': decode, $else: grammaticality }
  choiceFrom: { $case: $rescorers, '': rerank, $else: choice }
  confidence: false # whether confidence is fitted on dev. Otherwise a model folder takes default weights
  result: text # the nodes dev-RESULT and test-RESULT are scored
  metrics: [bleu, chrf]
  lowercase: true # whether the headline scores ignore case

repeat: { seed: $seeds }

nodes:
  general-align:
    stage: align
    inputs: general-tokens
  align:
    stage: align
    inputs: { sentences: train-tokens, general: general-align }
  extract:
    stage: extract
    params: { grammar: $grammar }
    inputs: align
  lm:
    stage: lm
    inputs: { sentences: train-tokens, monolingual: monolingual-tokens }
  class-lm:
    when: $classes
    stage: class-lm
    params: { classes: $classes }
    inputs: { sentences: train-tokens, monolingual: monolingual-tokens }
  class-lm-$count:
    for: { count: $moreClasses }
    when: $classes
    stage: class-lm
    params: { classes: $count }
    inputs: { sentences: train-tokens, monolingual: monolingual-tokens }
  joint-$outcome:
    for: { outcome: $joint }
    stage: train-joint
    params: { predicts: $outcome, members: { $case: $outcome, words: $members } }
    inputs: align
  backward-$outcome:
    for: { outcome: $backwardJoint }
    stage: train-joint
    params: { predicts: $outcome, direction: backward, maxExamples: 1000000 }
    inputs: align
  rescorer-$direction:
    for: { direction: $rescorers }
    stage: train-rescorer
    params: { direction: $direction, maxExamples: $rescorerWords, usualLength: 15 }
    inputs: { aligned: align, layers: train-$rescorerLayers }
  casing:
    stage: casing
    inputs: train-tokens

  training-memory:
    when: [$keepCorpus, $translationMemory, $general]
    stage: remember
    inputs: { pairs: corpus, aligned: align, sentences: $ownFrom }
  $part-recall:
    for: { part: [dev, test] }
    when: [$translationMemory, $general]
    stage: recall
    params:
      <<:
        &segmenter { source: $source, target: $target, pretokenized: $pretokenized, marks: $marks }
      matches: $translationMemory
    inputs: { sentences: $part-tokens, memory: training-memory, lexicon: known-words }
  # Only the model folder has this, so the scores are those of a system that has not seen dev and test.
  whole-memory:
    when: $translationMemory
    stage: take-in
    params: *segmenter
    inputs: { pairs: corpus.spared, memory: training-memory, lexicon: known-words }

  tune:
    stage: tune
    params:
      search: $search
      candidates: $candidates
      popLimit: $popLimit
      beam: $beam
      distortionLimit: $distortionLimit
      reordering: $lexicalReordering
      method: $tuner
      seed: $seed
    inputs:
      sentences: dev-tokens
      context: dev-classify
      table: $table
      lm: lm
      features:
        &features [$tagModels-lm, class-lm, class-lm-$moreClasses, joint-$joint, $featureModels]
      hints: dev-recall
      corpora: dev-recall.corpora
  $part-decode:
    for: { part: [dev, test] }
    stage: decode
    params:
      search: $search
      candidates: $candidates
      popLimit: $popLimit
      beam: $beam
      distortionLimit: $distortionLimit
      reordering: $lexicalReordering
      nbest: $nbest
      margin: $margin
      # Those joint models need word links, which a sentence with marks has anyway.
      detail: { $case: $backwardJoint, '': false, $else: { $case: $marks, false: true } }
    inputs:
      sentences: $part-tokens
      context: $part-classify
      table: $table
      lm: lm
      features: *features
      hints: $part-recall
      corpora: $part-recall.corpora
      weights: $weightsFrom
  $part-rerank:
    for: { part: [dev, test] }
    stage: rerank
    params: { method: $rerank, keep: $shortlist }
    inputs: { nbest: $part-$rerankFrom, weights: grammaticality-weights }
  $part-rescore:
    for: { part: [dev, test] }
    when: $rescorers
    stage: rescore
    inputs:
      nbest: $part-rerank
      sentences: $part-tokens
      models: rescorer-$rescorers
      joint: backward-$backwardJoint
      layers: $part-$rescorerLayers
  rescore-weights:
    stage: tune-rescoring
    params: { seed: $seed }
    inputs: { nbest: dev-rescore, sentences: dev-tokens, weights: $weightsFrom }
  $part-choice:
    for: { part: [dev, test] }
    when: $rescorers
    stage: rerank
    params:
      method: $rerank
      # The rescorers know nothing of corrections and glossaries, and so have no say in those.
      hold: [counted.new, terms.corrected, terms.glossary]
      keep: 1
    inputs: { nbest: $part-rescore, weights: rescore-weights }
  confidence:
    when: $confidence
    stage: fit-confidence
    inputs:
      {
        nbest: dev-$choiceFrom,
        sentences: dev-tokens,
        table: $table,
        lm: lm,
        hints: dev-recall,
        corpora: dev-recall.corpora,
      }
  $part-confidence:
    for: { part: [dev, test] }
    when: $confidence
    stage: confidence
    inputs:
      {
        nbest: $part-$choiceFrom,
        sentences: $part-tokens,
        table: $table,
        lm: lm,
        hints: $part-recall,
        corpora: $part-recall.corpora,
        model: confidence,
      }
  $part-text:
    for: { part: [dev, test] }
    stage: detokenize
    params: { target: $target, pretokenized: $pretokenized }
    inputs:
      {
        nbest: $part-$choiceFrom,
        casing: casing,
        sentences: $part-tokens,
        hints: $part-recall,
        estimates: $part-confidence,
      }

  test-score:
    stage: score
    params: { metrics: $metrics, lowercase: $lowercase, language: $target, markup: false }
    inputs: { translations: test-$result, references: corpus.test }
  cased-score:
    stage: score
    params: { metrics: [bleu], language: $target, markup: false }
    inputs: { translations: test-$result, references: corpus.test }
  dev-score:
    stage: score
    params: { metrics: [bleu], lowercase: $lowercase, language: $target, markup: false }
    inputs: { translations: dev-$result, references: corpus.dev }

outputs:
  table: { test: test-score, cased: cased-score, dev: dev-score }
  files:
    test.txt: test-$result
    test.tsv: corpus.test
    dropped.ndjson: train-tokens.dropped
    warnings.ndjson: corpus-warnings
  compare: { segments: test-score.segments, with: baseline }
  model:
    input: corpus.test
    output: test-$result
    keep: $memoryFrom
    replaces: training-memory
    corrections: $correctionLog
