description: The parts of `best`, each added to those before it.
include: { pipeline: best, variants: [baseline] }

vars:
  seeds: [1, 2, 3]
  metrics: [bleu]

variants:
  context: &context { layers: [word] }
  classes: &classes { <<: *context, classes: 150 }
  respelling: &respelling { <<: *classes, respell: true }
  joint-words: { <<: *respelling, joint: [words] }
  joint-jumps: &jumps { <<: *respelling, joint: [words, jumps] }
  ltag: { <<: *jumps, layers: [word, ltag] }
  shape: { <<: *jumps, layers: [word, shape, ltag] }
