# From a corpus to train-tokens, dev-tokens and test-tokens.
vars:
  source: und # language codes
  target: und
  train: '-' # standard input, a file, two parallel files, a folder, a pattern, or a list of those
  general: null # corpora of other domains, in the same forms. They help, and give way to train
  dev: null # held out from train unless given
  test: null
  monolingual: null # more target text for the language models, a sentence on each line
  correctionLog: null # a model's corrections.ndjson, or their TMX, to train on, and to keep in the new model
  columns: 1,2 # of source and target, by number or by name
  format: null # told from the content unless given
  header: null # true or false, where a table's first row is misjudged
  encoding: null # of the files that are not Unicode, such as windows-1252
  pretokenized: false
  marks: { $case: $pretokenized, false: true, true: false } # false takes each line whole, with its tags as words
  data: ${env:CTXSMT_DATA} # the folder of public data sets
  uncleanedFrom: { $case: $general, 'null': train-uncleaned, $else: train-joined }

nodes:
  train-file:
    stage: read
    params: &reader
      columns: $columns
      source: $source
      target: $target
      format: $format
      header: $header
      encoding: $encoding
    inputs:
      text:
        file: $train
        part: 1
        hint: 'Pipe the corpus in, or name it with --set train=PATH, or two parallel files with --set train=PATH,PATH.'
      second: { file: $train, part: 2 }
  dev-file:
    when: $dev
    stage: read
    params: *reader
    inputs: { text: { file: $dev, part: 1 }, second: { file: $dev, part: 2 } }
  test-file:
    when: $test
    stage: read
    params: *reader
    inputs: { text: { file: $test, part: 1 }, second: { file: $test, part: 2 } }
  correction-file:
    when: $correctionLog
    stage: read
    params: { source: $source, target: $target }
    inputs: { text: { file: $correctionLog, several: true } }
  corpus:
    stage: split
    params: { giveHeld: true }
    inputs: { train: train-file, dev: dev-file, test: test-file, more: correction-file }
  corpus-warnings:
    stage: inspect
    params: { source: $source, target: $target }
    inputs: { train: corpus, dev: corpus.dev, test: corpus.test }

  train-uncleaned:
    stage: tokenize
    params: &tokenizer
      source: $source
      target: $target
      pretokenized: $pretokenized
      marks: $marks
      split: $marks
    inputs: corpus
  train-joined:
    stage: append-general
    inputs: { sentences: train-uncleaned, general: general-tokens, kept: general-kept }
  train-tokens:
    stage: clean
    inputs: $uncleanedFrom
  known-words:
    when: $marks
    stage: lexicon
    inputs: train-tokens
  $part-tokens:
    for: { part: [dev, test] }
    stage: tokenize
    params: { <<: *tokenizer, limited: true, layout: $marks }
    inputs: { pairs: corpus.$part, lexicon: known-words }

  # Of these, only general-kept depends on train.
  general-file:
    when: $general
    stage: read
    params: { source: $source, target: $target, encoding: $encoding }
    inputs: { text: { file: $general, part: 1 }, second: { file: $general, part: 2 } }
  general-uncleaned: { stage: tokenize, params: *tokenizer, inputs: general-file }
  general-tokens: { stage: clean, inputs: general-uncleaned }
  general-kept: { stage: withhold, inputs: { pairs: general-file, held: corpus.held } }

  monolingual-file:
    when: $monolingual
    stage: read
    params: { columns: 1, source: $target, encoding: $encoding }
    inputs: { text: { file: $monolingual, several: true } }
  monolingual-kept:
    stage: withhold
    inputs: { pairs: monolingual-file, held: corpus.held }
  monolingual-tokens:
    stage: tokenize
    params: { source: $target, pretokenized: $pretokenized, marks: $marks, split: $marks }
    inputs: monolingual-kept
