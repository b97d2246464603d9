import { marked, type Adapter } from '../rewriting/adapter.js';

/** Each line is a segment. */
export const text: Adapter = {
  rewrite: (content, job) =>
    content.replace(/[^\r\n]+/g, (source, offset: number) =>
      marked(job, job.translate({ source }, offset) ?? source),
    ),
  hasAccelerators: true,
  paragraphEnd: /^/,
};
