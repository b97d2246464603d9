# Tags on the target side: the rule table with tags (tagged-table), and a model of each layer (NAME-lm).
vars:
  tags: [] # any of pos, ccg, ltag
  tagModels: $tags # the layers whose n-gram model is in the search
  grammaticality: null # the layer of CCG categories, to rerank whole sentences by the factor 1 − V/L

nodes:
  target-$layer:
    for: { layer: $tags }
    stage: tag
    params: { layer: $layer, side: target }
    inputs: { sentences: train-tokens, model: $layer-tagger }
  monolingual-$layer:
    for: { layer: $tags }
    stage: tag
    params: { layer: $layer }
    inputs: { sentences: monolingual-tokens, model: $layer-tagger }
  $layer-lm:
    for: { layer: $tags }
    stage: supertag-lm
    inputs:
      sentences: train-tokens
      layer: target-$layer
      monolingual: monolingual-tokens
      monolingualLayers: monolingual-$layer
  tagged-table:
    when: $tags
    stage: tag-rules
    inputs:
      { aligned: align, table: extract, occurrences: extract.occurrences, layers: target-$tags }

  $part-grammaticality:
    for: { part: [dev, test] }
    when: $grammaticality
    stage: grammaticality
    params: { layer: $grammaticality }
    inputs: $part-decode
  grammaticality-weights:
    stage: tune-nbest
    params: { features: [score, grammaticality], start: { score: 1 }, lowercase: true, seed: $seed }
    inputs: { nbest: dev-grammaticality, references: corpus.dev }
