import { isAlias, isCollection, isNode, isPair, Lexer, Parser, type Document } from 'yaml';
import { grouped, LIMITS } from '../../limits.js';

/** What is refused, and where in the text. */
export interface Excess {
  offset: number;
  cause: string;
  cure: string;
}

function tooDeep(offset: number): Excess {
  const cause = `values are nested more than ${LIMITS.nesting} deep`;
  return {
    offset,
    cause,
    cure: 'Check that each bracket is closed, and that no alias stands inside its own anchor.',
  };
}

/** Recursion this deep is harmless, and `excessAliases` then holds the document to the limit. */
const SAFE_LEVELS = 400;

/** A bound that needs no parsing: a level takes a bracket, or a column of its line. */
function mostLevels(text: string): number {
  const widest = text.split('\n').reduce((most, line) => Math.max(most, line.length), 0);
  return widest + 2 * (text.match(/[[{]/g)?.length ?? 0);
}

/** Looks before the document is built, since that is done by recursion. */
export function excessNesting(text: string): Excess | undefined {
  if (mostLevels(text) < SAFE_LEVELS) return undefined;
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // The stack also holds the document and the scalar in hand.
    if (parser.stack.length > LIMITS.nesting + 2) return tooDeep(parser.offset);
  }
  return undefined;
}

/** Walks the document as its aliases expand it, but no further than the limits. */
export function excessAliases(document: Document): Excess | undefined {
  const targets = new Map<unknown, unknown>();
  /** The latest node of each name, in the order of the text. */
  const anchors = new Map<string, unknown>();
  let count = 0;
  function walk(node: unknown, depth: number, aliasAt?: number): Excess | undefined {
    if (isPair(node)) return walk(node.key, depth, aliasAt) ?? walk(node.value, depth, aliasAt);
    if (!isNode(node)) return undefined;
    const offset = aliasAt ?? node.range?.[0] ?? 0;
    if (depth > LIMITS.nesting) return tooDeep(offset);
    if (++count > LIMITS.yamlValues) {
      const cause = `with its aliases expanded, this file has over ${grouped(LIMITS.yamlValues)} values`;
      return { offset, cause, cure: 'Use fewer aliases inside anchors.' };
    }
    if (isAlias(node)) {
      if (!targets.has(node)) targets.set(node, anchors.get(node.source));
      return walk(targets.get(node), depth, offset);
    }
    if (node.anchor && aliasAt === undefined) anchors.set(node.anchor, node);
    for (const item of isCollection(node) ? node.items : []) {
      const excess = walk(item, depth + 1, aliasAt);
      if (excess) return excess;
    }
    return undefined;
  }
  return walk(document.contents, 0);
}
