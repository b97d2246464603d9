description: The steps of training, on tokenised text. A run makes those that its vars switch on.

vars:
  corpus: null # source<TAB>target
  links: null # its i-j links
  grammar: null # phrase or hiero
  order: null # of the language model
  queries: null # the sentences to classify
  classifier: null

nodes:
  corpus-file: { stage: read, inputs: { text: { file: $corpus } } }
  queries-file: { stage: read, when: $queries, inputs: { text: { file: $queries } } }
  $part:
    for: { part: [corpus, queries] }
    stage: tokenize
    params: { pretokenized: true }
    inputs: $part-file

  lm: { stage: lm, when: $order, params: { order: $order }, inputs: corpus }
  aligned:
    { stage: align-load, when: $links, inputs: { sentences: corpus, links: { file: $links } } }
  extract: { stage: extract, when: $grammar, params: { grammar: $grammar }, inputs: aligned }

  $part-words: { for: { part: [corpus, queries] }, stage: words, when: $queries, inputs: $part }
  $part-features:
    for: { part: [corpus, queries] }
    when: $queries
    stage: featurize
    inputs: { sentences: $part, layers: $part-words }
  memory:
    stage: memorize
    when: $classifier
    inputs: { occurrences: extract.occurrences, contexts: corpus-features, table: extract }
  classify:
    stage: classify
    params: { classifier: $classifier }
    inputs: { sentences: queries, contexts: queries-features, instances: memory, table: extract }
