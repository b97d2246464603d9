description: Phrase-based translation with source context (Haque, Naskar, van den Bosch and Way 2009).
include: parts/system.yaml

vars:
  marks: false # as in the paper, each line is one sentence and all of it is words
  metrics: [bleu, chrf, nist, meteor, ter, wer, per]

variants:
  baseline:

  word: { layers: [word] }
  pos: { layers: [pos] }
  pos-no-focus: { layers: [pos], focus: false }
  ccg: { layers: [ccg] }
  ltag: { layers: [ltag] }
  word+pos: { layers: [word, pos] }
  word+ccg: { layers: [word, ccg] }
  word+ltag: { layers: [word, ltag] }

  pr: { dependencies: [pr] }
  ir: { dependencies: [ir] }
  pr+pw: { dependencies: [pr, pw] }
  pr+ir: { dependencies: [pr, ir] }
  pr+ir+pw: { dependencies: [pr, ir, pw] }

  pr+ir+word: { dependencies: [pr, ir], layers: [word] }
  pr+ir+pos: { dependencies: [pr, ir], layers: [pos] }
  pr+ir+pos-no-focus: { extends: pr+ir+pos, focus: false }

  # The paper's best system, with its own classifier.
  pr+ir+pos-no-focus-tribl: { extends: pr+ir+pos-no-focus, classifier: tribl, floor: 0 }
