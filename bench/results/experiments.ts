/** The arguments of `ctxsmt run` for each experiment in the docs. Paths are relative to the folder of public data. */

function set(vars: Record<string, string>): string[] {
  return Object.entries(vars).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
}

function only(...variants: string[]): string[] {
  return variants.flatMap((name) => ['--variant', name]);
}

/** A corpus that has English in its first column. */
function corpus(folder: string, source: string, target: string, ending = 'tsv'): string[] {
  return set({
    source,
    target,
    ...(target === 'en' && { columns: '2,1' }),
    train: `${folder}/train.${ending}.gz`,
    dev: `${folder}/dev.${ending}`,
    test: `${folder}/test.${ending}`,
  });
}

function multi30k(source: string, target: string): string[] {
  const files = (part: string, ending = ''): string =>
    [source, target].map((side) => `multi30k-en-de/${part}.${side}${ending}`).join();
  return set({
    source,
    target,
    train: files('train', '.gz'),
    dev: files('dev'),
    test: files('test'),
  });
}

const EN_NL = corpus('tatoeba-en-nl', 'en', 'nl');
const NL_EN = corpus('tatoeba-en-nl', 'nl', 'en');
const THREE_SEEDS = set({ seeds: '1,2,3' });
/** On longer sentences the whole of `target-supertags` would take as long as all other experiments together. */
const MAIN_TAGS = only('baseline', 'ltag', 'ccg', 'ccg-gram', 'paper-baseline', 'paper-ccg-gram');
const NO_TREEBANK = set({ ltag: 'null' });

function publishedClassifier(classifier: string): string[] {
  return [...EN_NL, ...set({ classifier, floor: '0' }), ...only('baseline', 'word+ltag', 'pr+ir')];
}

/** What the SDLMs and the trigram model learn from, besides the two treebanks. */
const TEXTS = {
  treebanks: set({ trainOnOutputs: 'false' }),
  outputs: [],
  more: set({ monolingual: 'tatoeba-en-fr/train.tsv.gz' }),
};
export const SDLMS = ['sdlm1', 'sdlm2', 'sdlm3', 'sdlm4', 'sdlm5', 'sdlm3+4+5'];

function combinations(pair: string): [string, string[]][] {
  const run = ['system-combination', ...set({ systems: `wmt22-${pair}` })];
  const ownShare = [...set({ comparedWith: 'baseline' }), ...only('baseline', ...SDLMS)];
  return [
    [`combination-${pair}`, run],
    ...Object.entries(TEXTS).map(([name, text]): [string, string[]] => [
      `sdlm-${name}-${pair}`,
      [...run, ...text, ...ownShare],
    ]),
  ];
}

export const EXPERIMENTS = new Map<string, string[]>([
  ['annotators', ['annotators']],
  ['phrase-en-nl', ['phrase-context', ...EN_NL]],
  ['phrase-nl-en', ['phrase-context', ...NL_EN]],
  ['phrase-igtree', ['phrase-context', ...publishedClassifier('igtree')]],
  ['phrase-tribl', ['phrase-context', ...publishedClassifier('tribl')]],
  ['hiero', ['hiero-context', ...EN_NL]],
  ['learning-curve', ['learning-curve', ...EN_NL]],
  ['tags-tatoeba', ['target-supertags', ...NL_EN, ...THREE_SEEDS]],
  [
    'tags-multi30k',
    [
      'target-supertags',
      ...multi30k('de', 'en'),
      ...THREE_SEEDS,
      ...MAIN_TAGS,
      ...only('ltag+ccg'),
    ],
  ],
  [
    'tags-bible',
    ['target-supertags', ...corpus('bible-en-es', 'es', 'en'), ...THREE_SEEDS, ...MAIN_TAGS],
  ],
  ...combinations('ru-en'),
  ...combinations('zh-en'),
  ['best-tatoeba', ['best', ...EN_NL, ...NO_TREEBANK]],
  ['best-multi30k', ['best', ...multi30k('en', 'de'), ...NO_TREEBANK]],
  ['best-bible', ['best', ...corpus('bible-en-es', 'en', 'es'), ...NO_TREEBANK]],
  ['best-messages', ['best', ...corpus('office-ui-en-de', 'en', 'de', 'po'), ...NO_TREEBANK]],
  ['best-manual', ['best', ...corpus('office-help-en-de', 'en', 'de'), ...NO_TREEBANK]],
  ['ablation-tatoeba', ['best-ablation', ...EN_NL, ...set({ marks: 'false' })]],
  ['ablation-multi30k', ['best-ablation', ...multi30k('en', 'de'), ...set({ marks: 'false' })]],
]);
