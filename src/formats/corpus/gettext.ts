import { mo, type GetTextTranslation, type GetTextTranslations } from 'gettext-parser';
import { readPluralForms, type PluralForms } from '../../documents/plural-forms.js';
import { parsePo } from '../../documents/po-entries.js';
import { wholeFile, type Chunks } from '../../files/chunks.js';
import { decodeAll } from '../../files/decoder.js';
import { damaged } from '../../files/archive-errors.js';
import type { Pairs, Reading } from './reading.js';
import { UnitPairs } from './units.js';

/** The parser would take a string that runs past the end for a shorter one. */
function checkMoBounds(bytes: Buffer): void {
  const word = (at: number): number =>
    bytes[0] === 0xde ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  let total = 0;
  for (const table of [word(12), word(16)]) {
    for (let at = table; at < table + 8 * word(8); at += 8) {
      total += word(at);
      if (Math.max(total, word(at) + word(at + 4)) > bytes.length)
        throw new Error('its strings do not fit in it');
    }
  }
}

function parseMo(bytes: Buffer): GetTextTranslations {
  try {
    checkMoBounds(bytes);
    const catalogue = mo.parse(bytes, 'utf-8');
    if (!catalogue) throw new Error('it does not start as one');
    return catalogue;
  } catch (error) {
    throw damaged('MO', error);
  }
}

/** The singular goes with the form for one, and the plural with the form for several. A lone form is general, as the plural is. */
function formsOf(
  { msgid, msgid_plural: plural, msgstr }: GetTextTranslation,
  forms?: PluralForms,
): string[][] {
  if (!plural) return [[msgid, msgstr[0] ?? '']];
  if (msgstr.length < 2) return [[plural, msgstr[0] ?? '']];
  const [one, many] = [forms?.singular ?? 0, forms?.plural ?? 1].map((form) => msgstr.at(form));
  return [
    [msgid, one ?? ''],
    [plural, many ?? ''],
  ];
}

/** The translated messages of a gettext catalogue. Fuzzy ones are a tool's guesses, and are left out. */
export async function* readGettext(chunks: Chunks, format: 'po' | 'mo', reading: Reading): Pairs {
  const bytes = await wholeFile(chunks);
  const { headers = {}, translations } =
    format === 'po' ? parsePo(decodeAll(bytes, reading)) : parseMo(bytes);
  const languages = ['X-Source-Language', 'Language'].map(
    (name) => headers[name]?.split('@')[0] || undefined,
  );
  const forms = readPluralForms(headers['Plural-Forms']);
  const pairs = new UnitPairs(format, reading);
  const entries = Object.values(translations).flatMap((context) => Object.values(context));
  yield entries
    .filter(({ msgid }) => msgid !== '')
    .flatMap((entry) => {
      const doubt = /\bfuzzy\b/.test(entry.comments?.flag ?? '') ? 'fuzzy' : undefined;
      return formsOf(entry, forms).flatMap((texts) => pairs.add({ texts, languages, doubt }));
    });
  pairs.finish();
}
