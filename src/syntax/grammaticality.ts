import { formatCategory, parseCategory, type Category } from './ccg.js';

/** No constituent is longer, which keeps the work on a long sentence linear. */
const LONGEST_CONSTITUENT = 40;

export interface Violations {
  /** V: the operators whose argument is not there. */
  violations: number;
  /** L: all operators, that is, the arguments that the words' categories ask for. */
  operators: number;
}

/**
 * The factor 1 − V/L of Hassan, Sima'an and Way (2007, section 4.3). It is 1 where there is no
 * operator. At V = L it would be 0, whose logarithm no weight could offset, so half an operator counts as met.
 */
export function grammaticalityFactor({ violations, operators }: Violations): number {
  return operators === 0 ? 1 : Math.max(operators - violations, 0.5) / operators;
}

/** Features only clash if both have one. A bare noun may stand for a noun phrase. */
function fits(wanted: Category, found: Category, isWhole = true): boolean {
  if ('atom' in wanted) {
    if (!('atom' in found)) return false;
    const same =
      wanted.atom === found.atom || (isWhole && wanted.atom === 'NP' && found.atom === 'N');
    return same && (!wanted.feature || !found.feature || wanted.feature === found.feature);
  }
  if ('atom' in found || wanted.slash !== found.slash) return false;
  return fits(wanted.result, found.result, false) && fits(wanted.argument, found.argument, false);
}

type Functor = Exclude<Category, { atom: string }>;

function isModifier({ result, argument }: Functor): boolean {
  return formatCategory(result) === formatCategory(argument);
}

/** From the outermost in. A modifier has one: the others belong to what it modifies. */
function argumentsOf(category: Category): Functor[] {
  if ('atom' in category) return [];
  return isModifier(category) ? [category] : [category, ...argumentsOf(category.result)];
}

const NOTHING = -1;

/**
 * Counts violations of forward and backward application. The tags are first combined, by application
 * alone, into as few constituents as can be. An argument that is then still open is violated unless
 * the neighbouring constituent on its side fits it, the second neighbour for a second argument on that side.
 */
export class ViolationCounter {
  private readonly categories: Category[] = [];
  private readonly arities: number[] = [];
  private readonly ids = new Map<string, number>();
  /** For each left category, what it makes with each right one, as far as that was needed. */
  private readonly products: (number | undefined)[][] = [];

  /** In a `fragment`, such as a phrase, an argument that would lie beyond either end may yet come. */
  count(tags: readonly string[], fragment = false): Violations {
    const words = tags.map((tag) => this.idOf(tag)).filter((id) => id !== NOTHING);
    const parts = this.fewestConstituents(words).map((id) => this.categories[id]);
    let violations = 0;
    parts.forEach((part, at) => {
      const reach = { '/': 0, '\\': 0 };
      for (const { slash, argument } of argumentsOf(part)) {
        const neighbour: Category | undefined =
          parts[at + (slash === '/' ? ++reach[slash] : --reach[slash])];
        if (neighbour ? !fits(argument, neighbour) : !fragment) violations++;
      }
    });
    const operators = words.reduce((sum, id) => sum + this.arities[id], 0);
    return { violations: Math.min(violations, operators), operators };
  }

  /** By CKY. Of equally few, those with the fewest open arguments. */
  private fewestConstituents(words: readonly number[]): number[] {
    const chart = words.map((word): number[][] => [[word]]);
    const best = [{ cost: 0, start: 0, id: NOTHING }];
    for (let end = 1; end <= words.length; end++) {
      best.push({ cost: Infinity, start: 0, id: NOTHING });
      for (let start = end - 1; start >= Math.max(0, end - LONGEST_CONSTITUENT); start--) {
        const cell = (chart[start][end - start - 1] ??= []);
        for (let middle = start + 1; middle < end; middle++) {
          for (const left of chart[start][middle - start - 1]) {
            for (const right of chart[middle][end - middle - 1]) {
              const product = (this.products[left][right] ??= this.apply(left, right));
              if (product !== NOTHING && !cell.includes(product)) cell.push(product);
            }
          }
        }
        for (const id of cell) {
          const cost = best[start].cost + 1 + this.arities[id] / 1000;
          if (cost < best[end].cost) best[end] = { cost, start, id };
        }
      }
    }
    const parts: number[] = [];
    for (let end = words.length; end > 0; end = best[end].start) parts.push(best[end].id);
    return parts.reverse();
  }

  private apply(left: number, right: number): number {
    for (const [functorId, argumentId, slash] of [
      [left, right, '/'],
      [right, left, '\\'],
    ] as const) {
      const functor = this.categories[functorId];
      if (
        'atom' in functor ||
        functor.slash !== slash ||
        !fits(functor.argument, this.categories[argumentId])
      )
        continue;
      // A modifier passes on the features of what it modifies.
      return isModifier(functor) ? argumentId : this.idOf(formatCategory(functor.result));
    }
    return NOTHING;
  }

  /** Punctuation, and a tag that is no category, take no part. */
  private idOf(tag: string): number {
    let id = this.ids.get(tag);
    if (id !== undefined) return id;
    const category = /^([,.;:]|[LR]RB)$/.test(tag) ? undefined : parseCategory(tag);
    id = category ? this.categories.push(category) - 1 : NOTHING;
    if (category) {
      this.arities.push(argumentsOf(category).length);
      this.products.push([]);
    }
    this.ids.set(tag, id);
    return id;
  }
}
