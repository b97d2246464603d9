import { remembering } from '../collections/once.js';
import type { Mark } from '../segments/marks.js';
import { placeholderKey } from '../segments/parallel.js';
import { scan } from '../segments/scan.js';
import { capitalize, isTurkic, lowercase } from '../text/casing.js';

const NUMBER = /^%(\d+)\$/;

/** Without a lexicon, `Fi_le` cannot be told from `file_name`, and a label's word must not be taken for code. */
const MAYBE_LABEL = /^[\p{L}\p{N}\p{M}]*_[\p{L}\p{N}\p{M}]+$/u;

/**
 * The marks whose own text may differ between two segments that count as the same. A segment is compared
 * with many pairs, and the same pairs come up for many segments.
 */
const slotsOf = remembering(2000, (text): readonly Mark[] =>
  scan(text).filter(({ kind, start, end, class: own }) =>
    own
      ? !MAYBE_LABEL.test(text.slice(start, end))
      : ['open', 'close', 'point', 'break'].includes(kind),
  ),
);

function withSlots(
  text: string,
  slots: readonly Mark[],
  fill: (slot: Mark) => string,
  between = (words: string) => words,
): string {
  let [filled, done] = ['', 0];
  for (const slot of slots) {
    filled += between(text.slice(done, slot.start)) + fill(slot);
    done = slot.end;
  }
  return filled + between(text.slice(done));
}

/** What two segments share if they differ only in their numbers, placeholders, tags and spaces. */
export function templateOf(segment: string): string {
  const text = segment.trim();
  return withSlots(text, slotsOf(text), (slot) => `\0${slot.class ?? slot.kind}\0`)
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .normalize('NFC');
}

const spell = (text: string, { start, end }: Mark): string => text.slice(start, end);

/** For each slot of a translation, those of the source that it may stand for. */
function counterparts(
  [source, target]: readonly string[],
  [sources, targets]: (readonly Mark[])[],
): Map<Mark, Mark[]> {
  const found = new Map<Mark, Mark[]>();
  const positional = sources.filter((own) => isPositional(source, own));
  let next = 0;
  for (const slot of targets) {
    const text = spell(target, slot);
    const number = positional.length > 0 ? NUMBER.exec(text)?.[1] : undefined;
    // A variable says which value it takes by its number, or else by its place among its like.
    const place = number ? Number(number) - 1 : isPositional(target, slot) ? next++ : undefined;
    const same = sources.filter((own) => spell(source, own) === text);
    const mates = slot.kind === 'close' && slot.mate ? found.get(slot.mate) : undefined;
    const alike = (): Mark[] =>
      sources.filter(
        (own) => own.class && placeholderKey(source, own) === placeholderKey(target, slot),
      );
    const byPlace = place === undefined ? [] : positional.slice(place, place + 1);
    if (byPlace.some((own) => alike().includes(own))) found.set(slot, byPlace);
    else if (mates?.length)
      found.set(
        slot,
        mates.flatMap(({ mate }) => mate ?? []),
      );
    else found.set(slot, same.length > 0 || !slot.class || slot.class === 'code' ? same : alike());
  }
  return found;
}

/** Whether it is a variable that takes its value by position, as `%s` does. */
function isPositional(text: string, slot: Mark): boolean {
  return (
    slot.class === 'variable' &&
    Boolean(slot.ordered) &&
    /^%(?!\d+(?:\$|$))/.test(spell(text, slot))
  );
}

/** These languages give every noun a capital, so a translation's first letter may have it for that reason. */
const CAPITALISES_NOUNS = /^(?:de|lb|gsw)\b/i;

/**
 * The function that gives a translation's words the case of a new segment, which differs from its source in case
 * at most. There is none if the source is in capitals, which hide how its translation is usually written.
 */
function recaser(
  source: string,
  segment: string,
  language: string,
): ((words: string, isFirst: boolean) => string) | undefined {
  const [old, now] = [source, segment].map((text) => withSlots(text, slotsOf(text), () => ''));
  if (old === now) return (words) => words;
  const isShouted = (text: string): boolean =>
    !/\p{Ll}/u.test(text) && /\p{Lu}[^]*\p{Lu}/u.test(text);
  if (isShouted(old) !== isShouted(now))
    return isShouted(now)
      ? (words) => words.toLocaleUpperCase(isTurkic(language) ? 'tr' : 'und')
      : undefined;
  const [had, has] = [old, now].map((text) => /^\P{L}*\p{Lu}/u.test(text));
  if (had === has || (had && CAPITALISES_NOUNS.test(language))) return (words) => words;
  const change = (letter: string): string =>
    has ? capitalize(letter, language) : lowercase(letter);
  return (words, isFirst) =>
    isFirst ? words.replace(/(?<=^\P{L}*)\p{L}(?!\p{Lu})/u, change) : words;
}

/**
 * The translation of a known pair, with the numbers, placeholders, tags and case of a new segment. There is
 * none if the segment has another template, or if it is not certain where one that has changed must go.
 */
export function refilled(
  source: string,
  target: string,
  segment: string,
  language = 'und',
): string | undefined {
  const texts = [source, target, segment].map((text) => text.trim());
  if (texts[0] === texts[2]) return texts[1];
  if (lowercase(templateOf(source)) !== lowercase(templateOf(segment))) return undefined;
  const recase = recaser(texts[0], texts[2], language);
  const [olds, slots, news] = texts.map(slotsOf);
  const found = counterparts(texts, [olds, slots]);
  const valueOf = (old: Mark): string => spell(texts[2], news[olds.indexOf(old)]);
  const hasChanged = (old: Mark): boolean => valueOf(old) !== spell(texts[0], old);
  const placed = new Set([...found.values()].flat());
  if (!recase || olds.some((old) => hasChanged(old) && !placed.has(old))) return undefined;
  // After "3 pills 3 times", nothing says which 3 is which.
  if ([...found.values()].some((all) => new Set(all.map(valueOf)).size > 1)) return undefined;
  // Variables that take their values by position would get each other's, if the translation turned them round.
  const positions = slots.flatMap((slot) => {
    const all = (found.get(slot) ?? []).map((old) => olds.indexOf(old));
    const isFree = NUMBER.test(spell(texts[1], slot)) || all.length !== 1;
    return !isFree && news[all[0]].class === 'variable' && news[all[0]].ordered ? all : [];
  });
  if (positions.some((k, place) => k <= positions[place - 1])) return undefined;
  function fill(slot: Mark): string {
    const [own, old] = [spell(texts[1], slot), found.get(slot)?.at(0)];
    if (!old || !hasChanged(old)) return own;
    // A translation that turned two arguments round had to number them.
    const number = isPositional(texts[2], news[olds.indexOf(old)])
      ? NUMBER.exec(own)?.[0]
      : undefined;
    return number ? valueOf(old).replace('%', () => number) : valueOf(old);
  }
  let isFirst = true;
  return withSlots(texts[1], slots, fill, (words) => {
    const text = recase(words, isFirst);
    isFirst &&= !/\p{L}/u.test(words);
    return text;
  });
}
