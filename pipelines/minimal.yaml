# Every step from a corpus to a score, written out. docs/tutorial.md walks through this file.
description: Phrase-based translation with supertags as source context. Scores on its small example corpus are no evidence of anything.

vars: # defaults, which --set NAME=VALUE replaces
  source: und # language codes, undetermined unless given
  target: und
  train: '-' # the corpus as one file, or - for standard input
  dev: null # the set to tune on; held out from train unless given
  test: null # the set to score on; the same
  columns: 1,2 # the corpus's columns of source and target
  data: ${env:CTXSMT_DATA} # the folder of public data sets, which this file does not need
  supertags: null # ltag or ccg: the supertags of corpus.tsv are in corpus.tsv.ltag or corpus.tsv.ccg
  tagged: $train # the name that the training supertags are found under, if train is -
  window: 2 # how many supertags on each side of a phrase are its context

example: { train: $ctxsmt/fixtures/quickstart.en-nl.tsv, source: en, target: nl } # if no corpus is piped or named

variants: # one row of the results table each
  baseline: # no context
  ltag: { supertags: ltag }
  ccg: { supertags: ccg } # swapping LTAG for CCG is this line

nodes: # each applies one stage to the outputs of other nodes
  # Read the corpus, hold out whichever of dev and test was not given, and warn of what would mislead.
  train-file:
    stage: read
    params: &reading { source: $source, target: $target, columns: $columns }
    inputs: { text: { file: $train, several: true } }
  dev-file: { when: $dev, stage: read, params: *reading, inputs: { text: { file: $dev } } }
  test-file: { when: $test, stage: read, params: *reading, inputs: { text: { file: $test } } }
  corpus: { stage: split, inputs: { train: train-file, dev: dev-file, test: test-file } }
  warnings: { stage: inspect, params: &codes { source: $source, target: $target }, inputs: { train: corpus, dev: corpus.dev, test: corpus.test } }

  # Tokenise and lowercase. Training does without the pairs that are empty or too long.
  all-tokens: { stage: tokenize, params: *codes, inputs: corpus }
  train-tokens: { stage: clean, inputs: all-tokens }
  dev-tokens: { stage: tokenize, params: *codes, inputs: corpus.dev }
  test-tokens: { stage: tokenize, params: *codes, inputs: corpus.test }

  # The word alignment, the phrase table, the language model and the truecaser. No supertag reaches them.
  align: { stage: align, inputs: train-tokens }
  extract: { stage: extract, inputs: align }
  lm: { stage: lm, params: { order: 5 }, inputs: train-tokens }
  casing: { stage: casing, inputs: train-tokens }

  # Load a supertag for each source word. If `when` is null, a node is off, and so are those that need it.
  train-tags:
    when: $supertags
    stage: supertag-load
    inputs:
      sentences: train-tokens
      annotations: { file: $tagged.$supertags, dataset: true, hint: &hint 'Supertags are read from a file with a line of word|POS|supertag for each line of the corpus. If yours is NAME.ltag or NAME.ccg, add --set tagged=NAME. If you have none, the pipeline phrase-context trains a supertagger on a treebank (see `ctxsmt data`).' }
  dev-tags:
    when: $supertags
    stage: supertag-load
    inputs:
      sentences: dev-tokens
      annotations: { file: $dev.$supertags, else: $tagged.$supertags, dataset: true, hint: *hint }
  test-tags:
    when: $supertags
    stage: supertag-load
    inputs:
      sentences: test-tokens
      annotations: { file: $test.$supertags, else: $tagged.$supertags, dataset: true, hint: *hint }

  # Look up the context that a phrase has at each position.
  train-features: { when: $supertags, stage: featurize, params: &context { window: $window }, inputs: { sentences: train-tokens, layers: train-tags } }
  dev-features: { when: $supertags, stage: featurize, params: *context, inputs: { sentences: dev-tokens, layers: dev-tags } }
  test-features: { when: $supertags, stage: featurize, params: *context, inputs: { sentences: test-tokens, layers: test-tags } }

  # Store each phrase pair with the contexts it was seen in, and score a phrase's translations in new ones.
  memory: { stage: memorize, inputs: { occurrences: extract.occurrences, contexts: train-features, table: extract } }
  dev-classify: { stage: classify, inputs: { sentences: dev-tokens, contexts: dev-features, instances: memory, table: extract } }
  test-classify: { stage: classify, inputs: { sentences: test-tokens, contexts: test-features, instances: memory, table: extract } }

  # Keep the corpus and an aligner, with which the model folder learns from corrections.
  training-memory: { stage: remember, inputs: { pairs: corpus, aligned: align } }

  # Tune the weights on dev, make n-best lists for test, and keep the best of each.
  tune: { stage: tune, inputs: { sentences: dev-tokens, context: dev-classify, table: extract, lm: lm } }
  test-decode:
    stage: decode
    params: { nbest: 10 }
    inputs: { sentences: test-tokens, context: test-classify, table: extract, lm: lm, weights: tune }
  test-rerank: { stage: rerank, params: { method: weights, keep: 1 }, inputs: test-decode } # or mbr

  # Restore case and spacing, and score against the references.
  test-text:
    stage: detokenize
    params: { target: $target }
    inputs: { nbest: test-rerank, casing: casing, sentences: test-tokens }
  test-score: { stage: score, params: { lowercase: true }, inputs: { translations: test-text, references: corpus.test } }

outputs:
  table: { test: test-score } # the results table
  compare: { segments: test-score.segments, with: baseline } # a significance test for each row
  files: { test.txt: test-text, test.tsv: corpus.test, warnings.ndjson: warnings } # what --out writes for each variant
  model: { input: corpus.test, output: test-text, keep: training-memory } # the nodes from input to output become the model folder
