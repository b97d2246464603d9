import { z } from 'zod';

/** A sentence's line number in its file. It joins the streams, and never falls. The sentences of one line share it. */
export const id = z.int().min(0);
export const position = z.int().min(0);
export const tokens = z.array(
  z.string().regex(/^\S+$/, 'a token is not empty and has no white space'),
);
export const numbers = z.record(z.string(), z.number());
