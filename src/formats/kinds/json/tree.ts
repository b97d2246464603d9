import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { InputError } from '../../../errors.js';
import { placeOf } from '../../rewriting/adapter.js';

export function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (!root || errors.length > 0) {
    const reason = printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw new InputError({
      ...placeOf(text, errors[0].offset),
      cause: `this is not valid JSON: ${reason}`,
      cure: 'Mend it, or export it again.',
    });
  }
  return root;
}

export const endOf = ({ offset, length }: Node): number => offset + length;

export function propertiesOf(node?: Node): [key: string, value: Node][] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).map(({ children: [key, value] = [] }) => [String(key.value), value]);
}

export function propertyOf(node: Node | undefined, key: string): Node | undefined {
  return propertiesOf(node).find(([own]) => own === key)?.[1];
}

/** Where a value stands with its key, and what it takes to add to it. */
export function placeIn(
  text: string,
  node: Node,
): { start: number; end: number; inner?: number; separator: string } {
  const [start, end] = [
    node.parent?.type === 'property' ? node.parent.offset : node.offset,
    endOf(node),
  ];
  const inner = node.children && node.offset + text.slice(node.offset, end - 1).trimEnd().length;
  return { start, end, inner, separator: ',' };
}
