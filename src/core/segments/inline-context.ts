/**
 * Programs from before `msgctxt` put a message's context in front of it, as in `Role|Primary`, and their
 * translations leave that out. GLib's `Q_` and the gettext manual's `sgettext` read such messages.
 */
import type { Segment } from './segment.js';

const INLINE_CONTEXT = /^[^|\n<>[\]{}%]{1,80}\|+ ?(?![^|]*\|)/;

/** The start of a text, with its bar, if it has that form. */
export function inlineContextOf(text: string): string | undefined {
  return INLINE_CONTEXT.exec(text)?.[0];
}

/** The same pair, with such a start as its context if the translation has no bar. */
export function withInlineContext<Pair extends Segment>(pair: Pair): Pair {
  const context = pair.target?.includes('|') === false ? inlineContextOf(pair.source) : undefined;
  return context ? { ...pair, source: pair.source.slice(context.length), context } : pair;
}
