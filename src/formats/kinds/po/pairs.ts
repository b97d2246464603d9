import type { Segment } from '../../../core/segments/segment.js';
import { pluralFormsOf, readPluralForms, type PluralForms } from './plural-forms.js';
import { entriesOf, headerOf, type Message } from './entries.js';
import { wholeFile, type Chunks } from '../../../files/chunks.js';
import { decodeAll } from '../../../files/decoder.js';
import { declaredBy, stateOf } from './meaning.js';
import { readMo } from './mo.js';
import type { Pairs, Reading } from '../../corpus/reading.js';
import { UnitPairs } from '../../corpus/units.js';

/** The singular goes with the form for one, and the plural with the form for several. A lone form is general, as the plural is. */
function formsOf({ msgid, plural, msgstr }: Message, forms?: PluralForms): string[][] {
  if (!plural) return [[msgid, msgstr[0] ?? '']];
  if (forms ? forms.count < 2 : msgstr.length < 2) return [[plural, msgstr[0] ?? '']];
  const [one, many] = [forms?.singular ?? 0, forms?.plural ?? 1].map((form) => msgstr.at(form));
  return [
    [msgid, one ?? ''],
    [plural, many ?? ''],
  ];
}

/** Those of each message, with their translations. */
export function segmentsOf(messages: readonly Message[]): Segment[][] {
  const field = headerOf(messages);
  const forms = readPluralForms(field('Plural-Forms'));
  const usual = readPluralForms(pluralFormsOf(field('Language') ?? ''));
  return messages.map((message) => {
    const state = stateOf(message);
    // Without a formula in the header, the language's usual one serves an entry that has as many forms.
    const own = forms ?? (usual?.count === message.msgstr.length ? usual : undefined);
    return formsOf(message, own).map(([source, target], k, all) => ({
      source,
      target,
      state,
      ...declaredBy(message, k + 1 < all.length),
    }));
  });
}

/** The translated messages of a gettext catalogue. Fuzzy ones are a tool's guesses, and are left out. */
export async function* readGettext(chunks: Chunks, format: 'po' | 'mo', reading: Reading): Pairs {
  const bytes = await wholeFile(chunks);
  const messages =
    format === 'po' ? entriesOf(decodeAll(bytes, reading)) : readMo(bytes, reading.encoding);
  const field = headerOf(messages);
  const languages = [field('X-Source-Language'), field('Language')];
  const pairs = new UnitPairs(format, reading);
  yield segmentsOf(messages)
    .flat()
    .flatMap(({ source, target = '', ...rest }) =>
      source === '' ? [] : pairs.add({ texts: [source, target], languages, ...rest }),
    );
  yield pairs.finish();
}
