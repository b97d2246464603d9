description: Phrase-based translation with source context (Haque, Naskar, van den Bosch and Way 2009).
include: parts/system.yaml

variants:
  baseline:
  word: { layers: [word] }
