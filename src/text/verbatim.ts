import { unmarked } from './spacing.js';

const VERBATIM =
  /^(?:\d+(?:[.,:]\d+)*|(?:https?:\/\/|www\.).+|\S+@\S+|<\/?\w+\/?>|\{\w+\}|%(?:\d\$)?[sd])$/iu;

/** The text of a token that a translation must keep: a number, an address, a tag or a placeholder. */
export function verbatimText(token: string): string | undefined {
  const text = unmarked(token);
  return VERBATIM.test(text) ? text : undefined;
}

/** Tags, and placeholders that take their values by position, mean something else in another order. */
const ORDERED =
  /<\/?[A-Za-z][\w:.-]*(?:\s[^<>]{0,2000})?\/?>|%[-+0#]?\d*(?:\.\d+)?(?:l{0,2}[diuxXfs@])(?!\p{L})|\{\}/gu;

/** What the tokenizer would take apart or lowercase. */
const FRAGILE = new RegExp(
  [
    ORDERED.source,
    String.raw`\{\{[^{}]{1,200}\}\}|[$%]?\{[^{}\s]{1,200}\}|%\(\w+\)[-+0#]?\d*(?:\.\d+)?[a-z]|%\d+\$[-+0#]?\d*(?:\.\d+)?[a-z@]`,
    String.raw`&#?\w{1,32};|(?:[a-z]{2,10}://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]]`,
  ].join('|'),
  'gu',
);

/** Those that a model may know as words, and that need no help. */
const PLAIN = /^(?:%[sd]|<\/?[a-z]\w{0,31}>|\{[a-z_]\w{0,63}\})$/;

export interface Masked {
  text: string;
  /** Puts the originals back into any part of `text`, or of its translation. */
  unmask: (masked: string) => string;
}

/** Replaces each piece of markup that would not survive tokenisation by a plain placeholder. */
export function maskMarkup(line: string): Masked {
  const originals: string[] = [];
  const text = line.replace(FRAGILE, (markup) =>
    PLAIN.test(markup) && markup === markup.toLowerCase() && !/^\{_\d+\}$/.test(markup)
      ? markup
      : `{_${originals.push(markup) - 1}}`,
  );
  const unmask = (masked: string): string =>
    masked.replace(/\{_(\d+)\}/g, (mask, index: string) => originals[Number(index)] ?? mask);
  return { text, unmask };
}

/** Gives a translation's tags and positional placeholders the order that they had in the source. */
export function inSourceOrder(translation: string, source: string): string {
  const wanted = source.match(ORDERED) ?? [];
  let next = 0;
  return translation.match(ORDERED)?.length === wanted.length
    ? translation.replace(ORDERED, () => wanted[next++])
    : translation;
}
