description: Hierarchical translation with supertags as source context (Haque, Naskar, van den Bosch and Way 2010).
include: parts/hiero.yaml

vars:
  marks: false # as in the paper, each line is one sentence and all of it is words
  metrics: [bleu, meteor, ter]
  countPhrases: true # to compare their number with that of the rules (table 3 of the paper)

nodes:
  phrases: { stage: extract, when: $countPhrases, inputs: align }
  effort: { stage: effort, inputs: test-decode }

variants:
  baseline:

  word: { layers: [word] }
  pos: { layers: [pos] }
  ccg: { layers: [ccg] }
  ltag: { layers: [ltag] }

  word+pos: { layers: [word, pos] }
  word+ccg: { layers: [word, ccg] }
  word+ltag: { layers: [word, ltag] }
  word+ccg+ltag: { layers: [word, ccg, ltag] }

  pr+ir: { dependencies: [pr, ir] }

  # The paper's classifier as published: it does not see the rule's own tags, and rules out what it does not propose.
  word-igtree: { extends: word, <<: &published { classifier: igtree, focus: false, floor: 0 } }
  pos-igtree: { extends: pos, <<: *published }
  ccg-igtree: { extends: ccg, <<: *published }
  ltag-igtree: { extends: ltag, <<: *published }
  word+pos-igtree: { extends: word+pos, <<: *published }
  word+ccg-igtree: { extends: word+ccg, <<: *published }
  word+ltag-igtree: { extends: word+ltag, <<: *published }
  word+ccg+ltag-igtree: { extends: word+ccg+ltag, <<: *published }

outputs:
  table: { test: test-score, cased: cased-score, dev: dev-score, search: effort }
  compare:
    segments: test-score.segments
    with: baseline
    params: { metrics: [bleu, meteor], wins: true }
  files:
    rule-counts.ndjson: extract.counts
    phrase-counts.ndjson: phrases.counts
    derivations.ndjson: test-rerank
