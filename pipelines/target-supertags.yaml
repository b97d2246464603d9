description: Supertagged phrase-based translation (Hassan, Sima'an and Way 2007). The row `oracle` looks at the references, and is a bound.
include: parts/system.yaml

vars:
  marks: false # as in the paper, each line is one sentence and all of it is words
  annotated: $target
  table: tagged-table
  rivals: [] # the variants that the oracle picks from, beside ltag
  comparedWith: baseline

nodes:
  $part-oracle:
    for: { part: [dev, test] }
    when: $rivals
    stage: oracle
    params: { lowercase: $lowercase }
    inputs: { translations: ltag/$part-text, others: $rivals/$part-text, references: corpus.$part }

variants:
  baseline: { table: extract }
  pos: { tags: [pos] }
  ltag: { tags: [ltag] }
  ltag-tm-only: { tags: [ltag], tagModels: [] }
  ccg: { tags: [ccg] }
  ccg-gram: { tags: [ccg], grammaticality: ccg }
  ltag+ccg: { tags: [ltag, ccg] }
  oracle: { rivals: [ccg], result: oracle, table: extract }

  # The paper's own baseline has a trigram language model and no lexicalised reordering model.
  paper-baseline: { extends: baseline, <<: &paper { lm.order: 3, lexicalReordering: false } }
  paper-ltag: { extends: ltag, <<: *paper, comparedWith: paper-baseline }
  paper-ccg-gram: { extends: ccg-gram, <<: *paper, comparedWith: paper-baseline }

outputs:
  compare: { segments: test-score.segments, with: $comparedWith }
