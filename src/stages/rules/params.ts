import { z } from 'zod';

export const candidates = z
  .int()
  .min(1)
  .default(60)
  .describe("How many of a phrase's likeliest translations are scored.");

export const maxSpan = z
  .int()
  .min(1)
  .max(50)
  .optional()
  .describe('The most words that a rule with gaps may cover. By default, as in `extract`.');
