description: The best translations that ctxsmt can give, for any language pair.
include: parts/system.yaml

vars:
  confidence: true
  respell: false # whether unknown words are replaced by their relatives or parts
  transliterate: $respell # whether unknown names are spelt as the corpus spells other names
  known: { $case: $respell, true: extract }

nodes:
  name-spelling:
    when: $transliterate
    stage: transliteration
    inputs: { aligned: align, casing: casing }
  # Dev and test are tokenised as in parts/corpus.yaml, and then respelt.
  $part-written:
    for: { part: [dev, test] }
    stage: tokenize
    params:
      source: $source
      target: $target
      pretokenized: $pretokenized
      limited: true
      marks: $marks
      split: $marks
      layout: $marks
    inputs: { pairs: corpus.$part, lexicon: known-words }
  $part-tokens:
    for: { part: [dev, test] }
    stage: respell
    params: { capitals: { $case: $source, de: true, lb: true } }
    inputs: { sentences: $part-written, table: $known, names: name-spelling }

variants:
  baseline:
  best:
    layers: { $case: { $exists: $ltag }, true: [word, shape, ltag], false: [word, shape] }
    joint: [words, jumps]
    members: 2
    classes: 150
    moreClasses: [40, 500]
    respell: true
    backwardJoint: [jumps]
    translationMemory: true
    rescorers: { $case: $rescorerWords, '0': [], $else: [forward, backward] }

outputs:
  notes:
    layers: $layers
    treebank:
      $case: { $exists: $ltag }
      true: found $ltag
      false: none was found for the layer ltag. docs/data.md says where to get one
