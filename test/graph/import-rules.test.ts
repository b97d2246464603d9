import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from '../support/paths.js';

const eslint = new ESLint({ cwd: ROOT });

test.each([
  ['src/lm/symbols.ts', 'rxjs', false],
  ['src/decode/features/distortion.ts', '../../graph/stage.js', false],
  ['src/graph/run/drive.ts', '../../text/casing.js', false],
  ['src/graph/join.ts', '../stages/lm.js', false],
  ['src/stages/lm.ts', '../cli/output.js', false],
  ['src/stages/lm.ts', '../graph/stage.js', true],
  ['src/lm/symbols.ts', '../text/casing.js', true],
])('%s may import %s: %s', async (filePath, specifier, allowed) => {
  const [{ messages }] = await eslint.lintText(`export * from '${specifier}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['no-restricted-imports']);
});
