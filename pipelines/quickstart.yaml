description: A demonstration on a small, model-written corpus. Its scores are no evidence of anything.
include: parts/system.yaml

vars:
  source: en
  target: nl
  train: ../fixtures/quickstart.en-nl.tsv
  ltag: ../fixtures/quickstart.en.ptb
  ccg: ../fixtures/quickstart.en.ccg

variants:
  baseline:
  word: { layers: [word] }
  ltag: { layers: [ltag] }
  ccg: { layers: [ccg] }

outputs:
  show: 5
