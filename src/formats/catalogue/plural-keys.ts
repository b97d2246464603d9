/** i18next keeps each plural form under a key of its own, as `book_one` and `book_other`. Others nest `one` and `other` in an object. */
import { variablesOf } from '../../core/segments/check.js';
import { CATEGORIES, categoriesOf } from '../../core/segments/syntaxes/plurals.js';
import type { Job } from '../rewriting/adapter.js';
import type { Member, Message } from './members.js';

export type Form = Member & { message: Message };

/** What becomes of the keys of one plural. */
export interface PluralKeys {
  other: Form;
  /** The keys that the target language has no use for. */
  dropped: Form[];
  /** The keys that it needs besides. Their text is that of `other`. */
  added: string[];
  /** These serve more numbers than their text can, as "one book" cannot serve 21, and get the text of `other` too. */
  widened: Form[];
}

/** The plurals among the messages of one object. With `areForms`, the file says that they are one. */
export function pluralsIn(
  siblings: readonly Form[],
  languages: Job['languages'],
  areForms: boolean,
): PluralKeys[] {
  const byKey = new Map(siblings.map((member) => [member.key, member]));
  const countOf = ({ message }: Form): number => variablesOf(message.text, message.syntax).length;
  return siblings.flatMap((other): PluralKeys[] => {
    if (!/(?:^|_)other$/.test(other.key)) return [];
    const stem = other.key.slice(0, -'other'.length);
    const type = stem.endsWith('_ordinal_') ? 'ordinal' : 'cardinal';
    const [ours, theirs] = [languages.source, languages.target].map((language) =>
      categoriesOf(language, type),
    );
    const forms = new Map(
      CATEGORIES.flatMap((name) => {
        const member = byKey.get(stem + name);
        return member ? [[name, member] as const] : [];
      }),
    );
    // `gender_other` is no plural, and neither is `step_one` beside `step_two` in English.
    const isCounted =
      areForms ||
      /\{\s*count\b/.test(other.message.text) ||
      (forms.has('one') &&
        (stem !== '' || countOf(other) > 0) &&
        [...forms.keys()].every((name) => name === 'zero' || (ours?.has(name) ?? true)));
    if (!theirs || !isCounted) return [];
    // In any language, a key for zero is taken first.
    const isShared = (name: string): boolean =>
      (theirs.get(name) ?? []).filter((n) => n > 0 || name === 'zero' || !forms.has('zero'))
        .length > 1;
    const where = (holds: (name: string, member: Form) => boolean): Form[] =>
      [...forms].filter((form) => holds(...form)).map(([, member]) => member);
    return [
      {
        other,
        dropped: where((name) => name !== 'zero' && !theirs.has(name)),
        added: [...theirs.keys()].filter((name) => !forms.has(name)).map((name) => stem + name),
        widened: where((name, member) => isShared(name) && countOf(member) < countOf(other)),
      },
    ];
  });
}
