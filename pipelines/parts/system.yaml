# Trains, tunes and scores a system. Context plays a part if the var `layers` names any.
include: [corpus.yaml, context.yaml]

vars:
  grammar: phrase # or hiero
  search: null # phrase or chart. By default, the one that fits the grammar
  candidates: 60
  tuner: mira # or mert
  seed: 1
  seeds: [$seed] # with several, the table gives their mean
  popLimit: 100
  distortionLimit: 6
  nbest: 1 # how many translations go to rerank
  rerank: weights # or mbr
  metrics: [bleu, chrf]
  lowercase: true # whether the headline scores ignore case

repeat: { seed: $seeds }

nodes:
  align:
    stage: align
    inputs: train-tokens
  extract:
    stage: extract
    params: { grammar: $grammar }
    inputs: align
  lm:
    stage: lm
    inputs: train-tokens
  casing:
    stage: casing
    inputs: train-tokens

  tune:
    stage: tune
    params:
      {
        method: $tuner,
        seed: $seed,
        search: $search,
        candidates: $candidates,
        popLimit: $popLimit,
        distortionLimit: $distortionLimit,
      }
    inputs: { sentences: dev-tokens, table: extract, lm: lm, context: dev-classify }
  $part-decode:
    for: { part: [dev, test] }
    stage: decode
    params:
      {
        nbest: $nbest,
        search: $search,
        candidates: $candidates,
        popLimit: $popLimit,
        distortionLimit: $distortionLimit,
      }
    inputs:
      { sentences: $part-tokens, table: extract, lm: lm, context: $part-classify, weights: tune }
  $part-rerank:
    for: { part: [dev, test] }
    stage: rerank
    params: { method: $rerank, keep: 1 }
    inputs: $part-decode
  $part-text:
    for: { part: [dev, test] }
    stage: detokenize
    params: { target: $target, pretokenized: $pretokenized }
    inputs: { nbest: $part-rerank, casing: casing, sentences: $part-tokens }

  test-score:
    stage: score
    params: { metrics: $metrics, lowercase: $lowercase, language: $target }
    inputs: { translations: test-text, references: corpus.test }
  cased-score:
    stage: score
    params: { metrics: [bleu] }
    inputs: { translations: test-text, references: corpus.test }
  dev-score:
    stage: score
    params: { metrics: [bleu], lowercase: $lowercase }
    inputs: { translations: dev-text, references: corpus.dev }

outputs:
  table: { test: test-score, cased: cased-score, dev: dev-score }
  files: { test.txt: test-text, test.tsv: corpus.test, dropped.ndjson: train-tokens.dropped }
  compare: { segments: test-score.segments, with: baseline }
  model: { input: corpus.test, output: test-text }
