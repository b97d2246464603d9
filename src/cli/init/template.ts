import { stringify } from 'yaml';

/** The shipped pipeline that a new one builds on, and the variants of it to start with. The last is the one to use. */
export const RECOMMENDED = { pipeline: 'best', variants: ['baseline', 'best'] };

/** One var of the new file. */
export interface Var {
  name: string;
  /** Without one, the var is a comment that shows `example`. */
  value?: string | boolean | string[];
  example?: string;
  comment: string;
}

/** Text from a corpus or a path must not end its comment. */
function commented(text: string): string {
  return `# ${text.replace(/[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/gu, ' ')}`.trimEnd();
}

/** One line of YAML, in which a dollar sign names no var. */
function spelled(value: string | boolean | string[]): string {
  if (typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return `[${value.map(spelled).join(', ')}]`;
  const text = value.replaceAll('$', () => '$$');
  return /^[\w./-]+$/.test(text) ? stringify(text, { lineWidth: 0 }).trim() : JSON.stringify(text);
}

function lineOf({ name, value, example, comment }: Var): string {
  const setting = value === undefined ? `# ${name}: ${example}` : `${name}: ${spelled(value)}`;
  return `  ${setting} ${commented(comment)}`;
}

export function pipelineText(about: readonly string[], vars: readonly Var[]): string[] {
  return [
    ...about.map(commented),
    '',
    '# The shipped pipeline that this one builds on, and the rows of its table that are run.',
    'include:',
    `  pipeline: ${RECOMMENDED.pipeline}`,
    `  variants: ${spelled(RECOMMENDED.variants)}`,
    '',
    '# Paths are relative to this file. --set name=value replaces a var for one run.',
    'vars:',
    ...vars.map(lineOf),
    '',
    '# Further rows of the table. What they share with the others is computed once.',
    'variants:',
    '  # narrow: { layers: [word], window: 1 } # one word of context on each side',
    '  # trigram: { lm.order: 3 } # a smaller language model',
    '  # tagged: { layers: [word, pos] } # needs a treebank: see `ctxsmt data`',
  ];
}
