# Source context: from layers to dev-classify and test-classify.
# A layer called NAME is the three nodes train-NAME, dev-NAME and test-NAME.
vars:
  layers: [] # with none, all of this is switched off
  window: 2
  focus: true
  classifier: smoothed # or igtree, or tribl

nodes:
  $part-word:
    for: { part: [train, dev, test] }
    stage: words
    inputs: $part-tokens
  $part-features:
    for: { part: [train, dev, test] }
    when: $layers
    stage: featurize
    params: { window: $window, focus: $focus }
    inputs: { sentences: $part-tokens, layers: $part-$layers }
  memory:
    stage: memorize
    inputs: { occurrences: extract.occurrences, contexts: train-features, table: extract }
  $part-classify:
    for: { part: [dev, test] }
    stage: classify
    params: { classifier: $classifier }
    inputs: { sentences: $part-tokens, contexts: $part-features, instances: memory, table: extract }
