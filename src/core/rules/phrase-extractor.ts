import { Extractor } from './extractor.js';
import { END_OF_SIDE, packLink, packOrientations } from './rule-key.js';

/** Phrase pairs, each with its orientations. */
export class PhraseExtractor extends Extractor {
  constructor(private readonly maxLength: number) {
    super();
  }

  protected extractRules(): void {
    this.pair.forEachPhrasePair(this.maxLength, this);
  }

  addPhrasePair(start: number, end: number, from: number, to: number): void {
    const { key, pair } = this;
    const { source, target, firstLinks, linkTargets } = pair;
    let length = 0;
    for (let i = start; i < end; i++) key[length++] = source[i];
    key[length++] = END_OF_SIDE;
    for (let j = from; j < to; j++) key[length++] = target[j];
    key[length++] = END_OF_SIDE;
    for (let i = start; i < end; i++) {
      for (let link = firstLinks[i]; link < firstLinks[i + 1]; link++)
        key[length++] = packLink(i - start, linkTargets[link] - from);
    }
    key[length++] = packOrientations(
      pair.orientationBefore(start, end, from),
      pair.orientationAfter(start, end, to),
    );
    this.record(length, 1, start, end - start, from);
  }
}
