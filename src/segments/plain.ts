import { scan } from './scan.js';

/** A text without its formatting and its accelerator, and with its entities spelled out. This is what a score should count. */
export function withoutMarkup(text: string): string {
  let [plain, from] = ['', 0];
  for (const { kind, start, end, literal } of scan(
    text,
    (_, after) => /^\p{Ll}/u.test(after) && !/\s.*\s.*\s.*\s.*\s/.test(text),
  )) {
    const own = text.slice(start, end);
    const shown = kind === 'placeholder' ? (literal ?? own) : kind === 'letters' ? literal : '';
    plain += text.slice(from, start) + (/^(?:break|space|wrap)$/.test(kind) ? ' ' : shown);
    from = end;
  }
  return plain + text.slice(from);
}
