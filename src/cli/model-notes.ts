import type { CorrectedTerm } from '../core/memory/pair-store.js';
import type { Translator } from '../translator/translator.js';
import { tell } from './output.js';

export function describeTerm({ source, target, replaces }: CorrectedTerm): string {
  if (target === '') return `term: "${source}" is no longer forced to be "${replaces}"`;
  return `term: "${source}" is now "${target}", in the place of "${replaces}"`;
}

export function tellWhatItLearns(model: Translator): void {
  if (model.learnsPhrases) return;
  tell(
    `note: ${model.folder} has no aligner, so it learns only whole sentences. Train it again with \`ctxsmt run best --out\`, ` +
      'and it will carry corrected terms and phrases over to other sentences, and use near matches. Its corrections are kept.',
  );
}
