import { type AST, RegExpParser } from '@eslint-community/regexpp';
import type { Pattern } from '../../../schema/node.ts';

/** The pattern has something that the engines do not share, such as a lookbehind or a Unicode property. */
class NotCommon extends Error {}

/** The pattern in a syntax that Java, .NET and Python all read as ECMAScript does, if there is one. */
export function commonPattern({ regex }: Pattern): string | undefined {
  try {
    return alternatives(
      new RegExpParser().parsePattern(regex.source, undefined, undefined, { unicode: regex.unicode }),
    );
  } catch (error) {
    if (error instanceof NotCommon || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function alternatives(node: { readonly alternatives: readonly AST.Alternative[] }): string {
  return node.alternatives.map(({ elements }) => elements.map(element).join('')).join('|');
}

function element(node: AST.Element): string {
  if (node.type === 'Character') return character(node, /[$()*+.?[\\\]^{|}]/);
  if (node.type === 'CharacterSet' && node.kind !== 'property') return node.raw;
  if (node.type === 'CapturingGroup') return `(${alternatives(node)})`;
  if (node.type === 'Group' && !node.modifiers) return `(?:${alternatives(node)})`;
  if (node.type === 'Quantifier') return element(node.element) + node.raw.slice(node.element.raw.length);
  if (node.type === 'CharacterClass' && node.elements.length > 0) {
    return `[${node.negate ? '^' : ''}${node.elements.map(classMember).join('')}]`;
  }
  if (node.type !== 'Assertion' || node.kind === 'lookbehind') throw new NotCommon();
  return node.kind === 'lookahead' ? `(?${node.negate ? '!' : '='}${alternatives(node)})` : node.raw;
}

function classMember(node: AST.CharacterClassElement): string {
  const special = /[[\\\]^&|~-]/;
  if (node.type === 'Character') return character(node, special);
  if (node.type === 'CharacterClassRange') return `${character(node.min, special)}-${character(node.max, special)}`;
  if (node.type === 'CharacterSet' && node.kind !== 'property') return node.raw;
  throw new NotCommon();
}

function character({ value }: AST.Character, special: RegExp): string {
  if (value >= 0xd800) throw new NotCommon();
  if (value < 0x20 || value > 0x7e) return `\\u${value.toString(16).padStart(4, '0')}`;
  return String.fromCharCode(value).replace(special, '\\$&');
}
