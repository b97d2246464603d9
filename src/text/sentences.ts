/** Titles, initials and the like, after which Unicode's rules would end a sentence. */
const ABBREVIATION =
  /(?:^|[\s(.])(?:Mrs?|Ms|Dr|Prof|St|Mme|Dhr|Mevr|No|Nr|vs|\p{Lu}|\p{L}\.\p{L})\.\s*$/u;
/** A sentence ends before white space, or with the punctuation of a script that has none. */
const AT_AN_END = /(?:\s|[。！？]\p{P}*)$/u;

let segmenter: Intl.Segmenter | undefined;

/** Cuts a paragraph into sentences, each with the white space that follows it. */
export function splitSentences(paragraph: string): string[] {
  if (!/[.!?。！？।؟]./su.test(paragraph)) return [paragraph];
  segmenter ??= new Intl.Segmenter('en', { granularity: 'sentence' });
  const sentences: string[] = [];
  let open = '';
  for (const { segment } of segmenter.segment(paragraph)) {
    open += segment;
    if (ABBREVIATION.test(segment) || !AT_AN_END.test(segment)) continue;
    sentences.push(open);
    open = '';
  }
  return open === '' ? sentences : [...sentences, open];
}
