description: A demonstration on a small, model-written corpus. Its scores are no evidence of anything.
include: phrase-context.yaml

vars:
  source: en
  target: nl
  train: ../fixtures/quickstart.en-nl.tsv

outputs:
  show: 5
