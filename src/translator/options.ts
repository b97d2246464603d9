import type { Pause } from '../core/collections/slices.js';
import type { Lesson } from '../formats/lessons.js';
import type { Runtime } from '../graph/runtime.js';
import type { GlossaryEntry } from '../core/memory/glossary.js';

export type { Pause };

export interface OpenOptions {
  /** The path of a glossary in TSV, CSV or TBX, or its entries. An entry without a target stays untranslated. */
  glossary?: string | readonly GlossaryEntry[];
  /** Translations that people made, which serve as a memory while the model is open. They give way to its corrections. */
  memory?: readonly Lesson[];
  /** With false, what is learnt is not written to the folder, and is gone with the `Translator`. */
  save?: boolean;
  /** Is told of a damaged line among the corrections, and of what a glossary's reader found. */
  note?: (message: string) => void;
}

export interface TranslateOptions {
  /** Translates the sentences of a line one by one. By default it does, unless the model takes tokenised text. */
  split?: boolean;
  /** Keeps tags, placeholders, numbers and punctuation. It has the same default. */
  verbatim?: boolean;
  /** Whether `&`, `_` or `~` in a short line may mark an accelerator. By default it may. */
  accelerators?: boolean;
  /** A segment with less confidence than this, from 0 to 1, is left as it is. */
  minConfidence?: number;
  /** Hands the heavy work to other threads. */
  spawn?: Runtime['spawn'];
  /** Is awaited between small slices of the work, so that other work can have the thread. If it rejects, so does the translation. */
  pause?: Pause;
  /** Is told of what was not translated as usual. `line` counts the lines that were given, from 1. */
  warn?: (message: string, line?: number) => void;
}
