description: Hierarchical translation with and without context, on growing shares of the training set.
include: parts/hiero.yaml

vars:
  marks: false # as in the paper, each line is one sentence and all of it is words
  context: [word] # the layers of the rows that have context
  share: 1
  against: null # the row that a row is tested against

nodes:
  train-sample: { stage: sample, params: { share: $share }, inputs: $uncleanedFrom }
  train-tokens: { stage: clean, inputs: train-sample }

variants:
  baseline-eighth: { share: 0.125 }
  context-eighth: { share: 0.125, layers: $context, against: baseline-eighth }
  baseline-quarter: { share: 0.25 }
  context-quarter: { share: 0.25, layers: $context, against: baseline-quarter }
  baseline-half: { share: 0.5 }
  context-half: { share: 0.5, layers: $context, against: baseline-half }
  baseline:
  context: { layers: $context, against: baseline }

outputs:
  compare: { segments: test-score.segments, with: $against }
