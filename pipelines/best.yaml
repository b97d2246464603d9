description: The best translations that ctxsmt can give, for any language pair.
include: parts/system.yaml

variants:
  baseline:
  best:
    layers: [word]
    joint: [words, jumps]
    classes: 150
    counts: true
