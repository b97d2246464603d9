description: Taggers and parsers, on a treebank's own words and (RAW) from its raw text.

vars:
  data: ${env:CTXSMT_DATA} # the folder of public data sets
  part: test # or dev, which ud-nl lacks
  treebank: null # a folder in it, with train.ENDING and test.ENDING
  ending: conllu.gz
  language: en
  field: pos
  tagger: true # which of the three to train
  parser: false
  constituents: false

nodes:
  train:
    stage: treebank
    params: &reading { field: $field, language: $language }
    inputs:
      text:
        file: $data/$treebank/train.$ending
        hint: &hint Name the folder of public data sets with --set data=DIR. `ctxsmt data` lists the treebanks, and downloads them.
  test:
    stage: treebank
    params: *reading
    inputs: { text: { file: $data/$treebank/$part.$ending, hint: *hint } }
  tagger: { stage: train-tagger, when: $tagger, inputs: train }
  parser: { stage: train-parser, when: $parser, inputs: train }
  constituents: { stage: train-constituents, when: $constituents, inputs: train }
  scores:
    stage: evaluate
    inputs: { treebank: test, tagger: tagger, parser: parser, constituents: constituents }

variants:
  pos-en: { treebank: ud-en-ewt }
  pos-nl: { treebank: ud-nl, language: nl }
  ccg: { treebank: pmb-en-ccg, ending: conll.gz, field: supertag }
  ltag: { treebank: gum-en, ending: ptb.gz, field: supertag }
  parser-en: { treebank: ud-en-ewt, field: dependency, tagger: false, parser: true }
  parser-nl: { treebank: ud-nl, language: nl, field: dependency, tagger: false, parser: true }
  constituents: { treebank: gum-en, ending: ptb.gz, field: tree, tagger: false, constituents: true }

outputs:
  table: { test: scores }
