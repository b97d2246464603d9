# Source context: from layers and parses to dev-classify and test-classify.
# A layer called NAME is the three nodes train-NAME, dev-NAME and test-NAME.
include: treebanks.yaml

vars:
  layers: [] # any of word, shape, corpus, key, pos, ccg, ltag
  dependencies: [] # any of pr, ir, pw, head. With neither, all of this is switched off
  window: 2
  focus: true # whether the phrase's own tags count
  classifier: smoothed # or igtree, or tribl
  floor: null # for those two. 0 drops the translations that they do not propose, as in the papers

nodes:
  $part-word:
    for: { part: [train, dev, test] }
    stage: words
    inputs: $part-tokens
  $part-shape:
    for: { part: [train, dev, test] }
    stage: shapes
    inputs: $part-tokens
  $part-$origin:
    for: { part: [train, dev, test], origin: [corpus, key] }
    stage: origins
    params: { layer: $origin }
    inputs: $part-tokens
  $part-$layer:
    for: { part: [train, dev, test], layer: [pos, ccg, ltag] }
    stage: tag
    params: { layer: $layer }
    inputs: { sentences: $part-tokens, model: $layer-tagger }
  # Each word's relation in the parse, as a layer, for `rescorerLayers`.
  $part-dependency:
    for: { part: [train, dev, test] }
    stage: parse
    inputs: { sentences: $part-tokens, model: parser }
  $part-parse:
    for: { part: [train, dev, test] }
    when: $dependencies
    stage: parse
    inputs: { sentences: $part-tokens, model: parser }

  $part-features:
    for: { part: [train, dev, test] }
    when: [$layers, $dependencies]
    stage: featurize
    params:
      window: $window
      focus: $focus
      gaps: { $case: $grammar, hiero: true }
      dependencies: $dependencies
    inputs: { sentences: $part-tokens, layers: $part-$layers, parse: $part-parse }
  memory:
    stage: memorize
    inputs:
      occurrences: extract.occurrences
      contexts: train-features
      table: extract
      sentences: train-tokens
  $part-classify:
    for: { part: [dev, test] }
    stage: classify
    params: { classifier: $classifier, floor: $floor, candidates: $candidates }
    inputs: { sentences: $part-tokens, contexts: $part-features, instances: memory, table: extract }

  distances:
    stage: dependency-distances
    inputs: { occurrences: extract.occurrences, parse: train-parse }

outputs:
  files: { dependency-distances.tsv: distances }
