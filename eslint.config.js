import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const ALGORITHMS = [
  'collections',
  'text',
  'segments',
  'documents',
  'syntax',
  'align',
  'rules',
  'context',
  'lm',
  'neural',
  'memory',
  'decode',
  'tune',
  'combine',
  'metrics',
  'formats',
  'report',
  'datasets',
];

/** The folders that build on the engine and the algorithms. */
const ABOVE = ['stages', 'model', 'experiment', 'server', 'cli'];

/** Forbids the files of some folders of src/ to import from others, or to import some packages. */
function forbid(folders, { rooms, packages = [] }, message) {
  const regex = [
    `^(\\.\\./)+(${rooms.join('|')}|index\\.js)(/|$)`,
    ...packages.map((name) => `^${name}(/|$)`),
  ].join('|');
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

export default defineConfig(
  { ignores: ['**/dist/', 'out/', 'test/released/fixtures/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['test/**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  forbid(
    ALGORITHMS,
    { rooms: ['graph', ...ABOVE], packages: ['rxjs'] },
    'Algorithms are plain functions over plain data.',
  ),
  forbid(
    ['formats', 'documents', 'segments'],
    { rooms: ['decode', 'tune', 'graph', ...ABOVE], packages: ['rxjs'] },
    'Text and files know nothing of the search.',
  ),
  forbid(['graph'], { rooms: [...ALGORITHMS, ...ABOVE] }, 'The engine knows no linguistics.'),
  forbid(
    ['files'],
    { rooms: [...ALGORITHMS, 'graph', ...ABOVE], packages: ['rxjs'] },
    'Both the engine and the formats build on this folder.',
  ),
  forbid(
    ['stages'],
    { rooms: ['model', 'experiment', 'server', 'cli'] },
    'Imports run from cli to stages, never back.',
  ),
  forbid(
    ['model', 'experiment'],
    { rooms: ['server', 'cli'] },
    'The library does not depend on the commands.',
  ),
  forbid(
    ['server'],
    {
      rooms: [
        ...ALGORITHMS.filter((room) => !['text', 'documents', 'report'].includes(room)),
        'graph',
        'stages',
        'experiment',
        'cli',
      ],
    },
    'The server knows nothing below the Translator.',
  ),
);
