import { z } from 'zod';

export function language(side: string): z.ZodDefault<z.ZodString> {
  return z
    .string()
    .regex(/^[A-Za-z]{2,8}([-_]\w+)*$/, 'expected a language code, such as en or pt-BR')
    .default('und')
    .describe(`The ${side} language's code.`);
}

export const fileLanguage = language('target')
  .unwrap()
  .optional()
  .describe('The ending LANG of the files to take. By default all must have the same.');

export const side = z.enum(['source', 'target']);

export const seed = z.int().default(1).describe('Seeds the random choices.');
