# From a tab-separated corpus to train-tokens, dev-tokens and test-tokens.
vars:
  source: und # language codes
  target: und
  train: '-' # standard input
  dev: null # held out from train unless given
  test: null
  monolingual: null # more target text for the language models, a sentence on each line
  columns: 1,2 # of source and target
  pretokenized: false
  data: ${env:CTXSMT_DATA} # the folder of public data sets

nodes:
  train-file:
    stage: read
    params: { columns: $columns }
    inputs:
      text: { file: $train, hint: 'Pipe the corpus in, or name it with --set train=PATH.' }
  dev-file:
    when: $dev
    stage: read
    params: { columns: $columns }
    inputs: { text: { file: $dev } }
  test-file:
    when: $test
    stage: read
    params: { columns: $columns }
    inputs: { text: { file: $test } }
  corpus:
    stage: split
    inputs: { train: train-file, dev: dev-file, test: test-file }

  train-uncleaned:
    stage: tokenize
    params: &tokenizer { source: $source, target: $target, pretokenized: $pretokenized }
    inputs: corpus
  train-tokens:
    stage: clean
    inputs: train-uncleaned
  $part-tokens:
    for: { part: [dev, test] }
    stage: tokenize
    params: *tokenizer
    inputs: corpus.$part

  monolingual-file:
    when: $monolingual
    stage: read
    params: { columns: 1 }
    inputs: { text: { file: $monolingual } }
  monolingual-tokens:
    stage: tokenize
    params: { source: $target, pretokenized: $pretokenized }
    inputs: monolingual-file
