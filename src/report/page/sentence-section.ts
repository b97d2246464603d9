import type { ReportData } from '../data.js';
import { fill, html, picker, section } from './dom.js';
import { sentenceCard, type Match } from './sentence-card.js';
import { unpacker, type Sentences } from './unpack.js';

const PAGE_SIZE = 10;

/** Variants may have different test sets, in which one id means two sentences. */
function shared(first: Sentences, second: Sentences): Match[] {
  return [...first.values()].flatMap((ours): Match[] => {
    const theirs = second.get(ours.id);
    return theirs && theirs.pair?.source === ours.pair?.source ? [[ours, theirs]] : [];
  });
}

function searchable(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

function mentions([first, second]: Match, query: string): boolean {
  const texts = [first.pair?.source, first.pair?.target, first.text, second.text];
  return texts.some((text = '') => searchable(text).includes(query));
}

function differs([first, second]: Match): boolean {
  return first.text !== second.text;
}

/** Two variants side by side, a page of sentences at a time. */
export function sentenceSection(data: ReportData): HTMLElement | undefined {
  const variants = data.variants.filter(({ parts }) => parts.length > 0);
  if (variants.length === 0) return undefined;
  const sentencesOf = unpacker(data.blobs);
  const choices = [
    picker('First variant', variants, 0),
    picker('Second variant', variants, Math.min(1, variants.length - 1)),
  ];
  const search = html('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search' });
  const onlyDifferent = html('input', { type: 'checkbox' });
  const [previous, next] = ['Previous', 'Next'].map((label) => html('button', {}, label));
  const status = html('small', { role: 'status' });
  const cards = html('div');
  let matches: Match[] = [];
  let names: string[] = [];

  function show(start: number): void {
    const query = searchable(search.value.trim());
    const found = matches.filter(
      (match) => (!onlyDifferent.checked || differs(match)) && mentions(match, query),
    );
    const page = found.slice(start, start + PAGE_SIZE);
    fill(cards, ...page.map((match) => sentenceCard(match, names)));
    const range =
      page.length > 0 ? `${start + 1}–${start + page.length} of ${found.length}` : 'None';
    status.textContent = `${range} found. They differ on ${matches.filter(differs).length} of the ${matches.length} sentences that both translated.`;
    previous.disabled = start === 0;
    next.disabled = start + PAGE_SIZE >= found.length;
    previous.onclick = () => show(start - PAGE_SIZE);
    next.onclick = () => show(start + PAGE_SIZE);
  }

  async function compare(): Promise<void> {
    const chosen = choices.map(({ selectedIndex }) => variants[selectedIndex]);
    const [first, second] = await Promise.all(chosen.map(sentencesOf));
    const isOutdated = choices.some(({ value }, k) => value !== chosen[k].name);
    if (isOutdated) return;
    matches = shared(first, second);
    names = chosen.map(({ name }) => name);
    show(0);
  }

  for (const choice of choices) choice.addEventListener('change', () => void compare());
  for (const filter of [search, onlyDifferent]) filter.addEventListener('input', () => show(0));
  void compare();
  const checkbox = html('label', {}, onlyDifferent, ' only differences');
  const controls = [choices[0], 'and', choices[1], search, checkbox, previous, next];
  const bar = html('div', { class: 'controls' }, ...controls);
  return section('sentences', 'Sentences', bar, status, cards);
}
