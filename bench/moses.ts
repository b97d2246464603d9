import { total, type Measure, type Shell } from './measure.js';

/** From the file `$1` of `source ||| target` to the links `$2`. */
export const ALIGN_BOTH_WAYS = `
    export OMP_NUM_THREADS=$THREADS
    "$FAST_ALIGN/fast_align" -i $1 -d -o -v > forward.align
    "$FAST_ALIGN/fast_align" -i $1 -d -o -v -r > reverse.align
    "$FAST_ALIGN/atools" -i forward.align -j reverse.align -c grow-diag-final-and > $2`;

/** The Moses tool chain, from train.tsv, dev.tsv and test.tsv to moses.txt, with its usual settings. */
const STEPS = {
  tokenize: `
    for part in train dev test; do
      for side in "1 $SOURCE f" "2 $TARGET e"; do
        set -- $side
        cut -f$1 $part.tsv | "$MOSES/scripts/tokenizer/tokenizer.perl" -q -l $2 | "$MOSES/scripts/tokenizer/lowercase.perl" > $part.$3 &
      done
      wait
    done
    "$MOSES/scripts/training/clean-corpus-n.perl" train f e clean 1 100`,
  lm: `"$MOSES/bin/lmplz" -o 5 -S 200M -T . < clean.e > lm.arpa`,
  binarizeLm: `"$MOSES/bin/build_binary" lm.arpa lm.binary`,
  align: `
    paste clean.f clean.e | sed 's/\\t/ ||| /' > clean.both
    mkdir -p model
    set -- clean.both model/aligned.grow-diag-final-and
    ${ALIGN_BOTH_WAYS}`,
  extract: `
    "$MOSES/scripts/training/train-model.perl" --root-dir "$PWD" --corpus "$PWD/clean" --f f --e e --first-step 4 \\
      --alignment grow-diag-final-and --reordering msd-bidirectional-fe --max-phrase-length 7 \\
      --lm "0:5:$PWD/lm.binary:8" --cores $THREADS --parallel`,
  tune: `
    "$MOSES/scripts/training/mert-moses.pl" "$PWD/dev.f" "$PWD/dev.e" "$MOSES/bin/moses" "$PWD/model/moses.ini" \\
      --mertdir "$MOSES/bin" --working-dir "$PWD/tuning" --batch-mira --return-best-dev --maximum-iterations 10 --nbest 100 \\
      --decoder-flags "-threads $THREADS -search-algorithm 1 -cube-pruning-pop-limit 400 -v 0"`,
  decode: `
    "$MOSES/scripts/training/filter-model-given-input.pl" filtered tuning/moses.ini test.f
    "$MOSES/bin/moses" -f filtered/moses.ini -threads $THREADS -search-algorithm 1 -cube-pruning-pop-limit 400 -v 0 < test.f |
      "$MOSES/scripts/tokenizer/detokenizer.perl" -q -l $TARGET > moses.txt`,
};

/** The same chain's steps for Hiero. They follow `align`, and end in moses-hiero.txt. */
const HIERO_STEPS = {
  extractRules: `
    mkdir -p hiero && cp model/aligned.grow-diag-final-and hiero
    "$MOSES/scripts/training/train-model.perl" --root-dir "$PWD" --model-dir "$PWD/hiero" --corpus "$PWD/clean" --f f --e e \\
      --first-step 4 --alignment grow-diag-final-and --hierarchical --glue-grammar --lm "0:5:$PWD/lm.binary:8" --cores $THREADS --parallel`,
  // Without its filter, Moses goes on with an empty table, and reports no error.
  tuneChart: `
    test -x "$MOSES/bin/filter-rule-table" || { echo 'This Moses was built without filter-rule-table.' >&2; exit 1; }
    echo 'exec "$MOSES/scripts/training/filter-model-given-input.pl" "$@" --Hierarchical' > filter-rules; chmod +x filter-rules
    "$MOSES/scripts/training/mert-moses.pl" "$PWD/dev.f" "$PWD/dev.e" "$MOSES/bin/moses" "$PWD/hiero/moses.ini" \\
      --mertdir "$MOSES/bin" --working-dir "$PWD/hiero-tuning" --batch-mira --return-best-dev --maximum-iterations 7 --nbest 100 \\
      --filtercmd "$PWD/filter-rules" \\
      --decoder-flags "-threads $THREADS -cube-pruning-pop-limit 400 -v 0"`,
  filterRules: `
    "$MOSES/scripts/training/filter-model-given-input.pl" hiero-filtered hiero-tuning/moses.ini test.f --Hierarchical`,
  decodeChart: `
    "$MOSES/bin/moses" -f hiero-filtered/moses.ini -threads $THREADS -cube-pruning-pop-limit 400 -v 0 < test.f |
      "$MOSES/scripts/tokenizer/detokenizer.perl" -q -l $TARGET > moses-hiero.txt`,
};

const ALL_STEPS = { ...STEPS, ...HIERO_STEPS };
type MosesStep = keyof typeof ALL_STEPS;
export type MosesRunner = (...steps: MosesStep[]) => Measure;

/** Runs each step once, however often it is asked for. The caller keeps them in order. */
export function mosesRunner(shell: Shell): MosesRunner {
  const done = new Map<MosesStep, Measure>();
  return (...steps) =>
    total(
      steps.map((step) => {
        const measure = done.get(step) ?? shell.measure(ALL_STEPS[step]);
        if (!done.has(step)) console.error(`Moses ${step}: ${measure.seconds.toFixed(1)} s`);
        done.set(step, measure);
        return measure;
      }),
    );
}
