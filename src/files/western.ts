import { isUtf8 } from 'node:buffer';

/** The letters beyond ASCII of each language that Windows-1252 was made for. */
const ALPHABETS: Record<string, string> = {
  af: 'áéèêëíîïóôúû',
  ca: 'àçèéíïòóúü',
  da: 'æøåé',
  de: 'äöüßé',
  en: 'éèïçñ',
  es: 'áéíóúüñ',
  eu: 'ñü',
  fi: 'äöå',
  fr: 'àâæçèéêëîïôœùûüÿ',
  ga: 'áéíóú',
  gl: 'áéíóúüñ',
  id: 'é',
  it: 'àèéìòóù',
  ms: 'é',
  nb: 'æøåéòô',
  nl: 'áäéèêëíïóöúü',
  nn: 'æøåéòô',
  no: 'æøåéòô',
  pt: 'áàâãçéêíóôõúü',
  sv: 'åäöé',
  sw: '',
};

/**
 * What other code pages look like when they are read as Windows-1252: a sign inside a word, a run of
 * accented letters, a capital after a small letter, and letters where no western language has them.
 */
const ODD =
  /(?<=\p{L})[^\p{L}\0-\x7f’‘´·–—…\xa0\xad“”«»](?=\p{L})|(?<=\p{L})[¹³¾¿£¥]|[À-ÿ]{4,}|(?<=\p{Ll})[À-Þ]|[ìòùàºª](?=\p{Ll})|(?<!\p{L})è(?=\p{Ll}{2})|õ(?!e)|[ðþýšžŠŽÐÞÝƒ]/gu;

/** The share of the characters beyond ASCII that may be unexplained, as in names. */
const TOLERANCE = 0.03;

/** Judges whether a file is plainly in Windows-1252, by all the text that it has been shown so far. */
export class WesternCheck {
  private readonly counts = new Map<string, number>();
  private readonly alphabets: string[];
  private total = 0;
  private odd = 0;

  /** If all its languages are known to be western, any western letter will do. Otherwise the letters must be those of one language, beside the known ones. */
  constructor(languages: readonly (string | undefined)[] = []) {
    const known = languages.flatMap((code) => code?.toLowerCase().split(/[-_]/)[0] ?? []);
    const own = known.map((code) => ALPHABETS[code]).join('');
    const alphabets = Object.values(ALPHABETS).map((other) => own + other);
    const isOpen = known.length === 0 || known.length < languages.length;
    if (!known.every((code) => Object.hasOwn(ALPHABETS, code))) this.alphabets = [];
    else this.alphabets = isOpen ? alphabets : [alphabets.join('')];
  }

  /** `text` is `bytes` read as Windows-1252. */
  accepts(bytes: Buffer, text: string): boolean {
    const lines = bytes.toString('latin1').split('\n').slice(1, -1);
    // Then it is a file in UTF-8, with a line that is damaged.
    if (lines.some((line) => /[\x80-\xff]/.test(line) && isUtf8(Buffer.from(line, 'latin1'))))
      return false;
    for (const [character] of text.matchAll(/[^\0-\x7f]/g)) {
      this.total++;
      const letter = character.toLowerCase();
      if (/[à-öø-ÿßœ]/.test(letter)) this.counts.set(letter, (this.counts.get(letter) ?? 0) + 1);
    }
    this.odd += text.match(ODD)?.join('').length ?? 0;
    const foreignTo = (alphabet: string): number =>
      [...this.counts].reduce(
        (sum, [letter, count]) => sum + (alphabet.includes(letter) ? 0 : count),
        0,
      );
    return (
      !text.includes('\ufffd') &&
      this.alphabets.some((alphabet) => this.odd + foreignTo(alphabet) <= TOLERANCE * this.total)
    );
  }
}
