description: The parts of `best`, each added to those before it.
include: { pipeline: best, variants: [baseline] }

vars:
  seeds: [1, 2, 3]
  metrics: [bleu]

# Each row is the one below it, less one part.
variants:
  context: { extends: classes, classes: null }
  classes: { extends: respelling, respell: false }
  respelling: { extends: joint-words, joint: [] }
  joint-words: { extends: joint-jumps, joint: [words] }
  joint-jumps: { extends: ltag, layers: [word] }
  ltag: { extends: shape, layers: [word, ltag] }
  shape: { extends: memory, translationMemory: false }
  memory: { extends: forward, rescorers: [] }
  forward: { extends: backward, rescorers: [forward] }
  backward: { extends: backward-jumps, backwardJoint: [] }
  backward-jumps: { extends: more-classes, moreClasses: [] }
  more-classes: { extends: ensemble, members: 1 }
  ensemble: { extends: best, layers: [word, shape, ltag] }
