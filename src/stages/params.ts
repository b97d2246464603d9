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

export const encoding = z
  .string()
  .optional()
  .describe('Of a file that is not UTF-8 and does not say what it is, such as windows-1252.');

/** How an error tells the user to give `encoding`. */
export const SET_ENCODING = '--set encoding=';
