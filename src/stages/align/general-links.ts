import { flatLinks, pairedLinks } from '../../core/align/links.js';
import type { KnownLinks } from '../../core/align/training.js';
import { RowsBuilder } from '../../core/collections/arrays.js';
import { LinkCounter, LinkCounts, SOURCE, TARGET } from '../../core/memory/link-counts.js';
import { TextBuilder } from '../../core/text/corpus.js';
import { InputError } from '../../errors.js';
import type { Sentence } from '../text/records/sentences.js';
import type { Aligned } from './records/aligned.js';

/** The sentences of other domains, which were aligned by themselves, so that an edit to the user's own does not align them again. */
export class GeneralLinks {
  private readonly aligned: Iterator<Aligned>;
  private readonly counter = new LinkCounter();
  private readonly ids: number[] = [];
  private readonly sides = [new TextBuilder(), new TextBuilder()];
  private readonly links = new RowsBuilder();

  constructor(aligned: Iterable<Aligned>) {
    this.aligned = aligned[Symbol.iterator]();
  }

  /** Whether a sentence is one of them. Any number of them may have been left out before it. */
  take({ id, general, source, target = [] }: Sentence): boolean {
    if (general === undefined) return false;
    for (let next = this.aligned.next(); !next.done; next = this.aligned.next()) {
      const own = next.value;
      const isSame = own.source.length === source.length && own.target.length === target.length;
      if (own.id !== general || !isSame) continue;
      this.ids.push(id);
      this.sides[SOURCE].add(source);
      this.sides[TARGET].add(target);
      this.links.addRow(flatLinks(own.links));
      this.counter.add([source, target], own.links);
      return true;
    }
    throw new InputError({
      cause: `the input \`general\` has no sentence ${general}`,
      cure: 'Align the same sentences that `append-general` is given.',
    });
  }

  linksOf(): KnownLinks {
    const counts = new LinkCounts(this.counter.build());
    return (source, target) =>
      counts.linksOf(counts.know(SOURCE, source), counts.know(TARGET, target));
  }

  *records(): Generator<Aligned> {
    for (const [s, id] of this.ids.entries()) {
      const [source, target] = this.sides.map((side) => side.words(s));
      yield { id, source, target, links: pairedLinks(this.links.row(s)) };
    }
  }
}
