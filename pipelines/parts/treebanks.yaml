# Annotators for the language `annotated`: pos-tagger, ccg-tagger, ltag-tagger and parser.
vars:
  annotated: $source
  encoding: null
  ud:
    $case: $annotated
    en: $data/ud-en-ewt/train.conllu.gz
    nl: $data/ud-nl/train.conllu.gz
  ccg: { $case: $annotated, en: $data/pmb-en-ccg/train.conll.gz }
  ltag: { $case: $annotated, en: $data/gum-en/train.ptb.gz }

nodes:
  ud-$field:
    for: { field: [pos, dependency] }
    stage: treebank
    params: { field: $field, language: $annotated, encoding: $encoding }
    inputs:
      text:
        file: $ud
        dataset: true
        hint: >-
          This needs a Universal Dependencies treebank: ud-en-ewt for English, ud-nl for Dutch (universaldependencies.org).
          Set $CTXSMT_DATA and the language codes, and download it with `ctxsmt data ud-en-ewt` or `ctxsmt data ud-nl`. Or name any CoNLL-U file with --set ud=PATH.
  ccg-treebank:
    stage: treebank
    params: { field: supertag, language: $annotated, encoding: $encoding }
    inputs:
      text:
        file: $ccg
        dataset: true
        hint: >-
          This needs CCG categories: pmb-en-ccg, the English Parallel Meaning Bank (github.com/RikVN/DRS_parsing).
          Set $CTXSMT_DATA and the language codes, and download it with `ctxsmt data pmb-en-ccg`. Or name another treebank with --set ccg=PATH.
  ltag-treebank:
    stage: treebank
    params: { field: supertag, language: $annotated, encoding: $encoding }
    inputs:
      text:
        file: $ltag
        dataset: true
        hint: >-
          This needs bracketed trees: gum-en, the English GUM corpus (github.com/amir-zeldes/gum).
          Set $CTXSMT_DATA and the language codes, and download it with `ctxsmt data gum-en`. Or name another treebank with --set ltag=PATH.

  pos-tagger: { stage: train-tagger, inputs: ud-pos }
  ccg-tagger: { stage: train-tagger, inputs: ccg-treebank }
  ltag-tagger: { stage: train-tagger, inputs: ltag-treebank }
  parser: { stage: train-parser, inputs: ud-dependency }
