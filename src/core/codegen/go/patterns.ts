import type { AST } from '@eslint-community/regexpp';
import type { Pattern } from '../../schema/node.ts';
import { Syntax } from '../../solver/text/syntax.ts';

/** A pattern in the syntax of Go's regexp package. */
export interface GoPattern {
  readonly source: string;
  /** False when it has something that Go lacks, such as a lookahead, and so matches more than the original. */
  readonly isFaithful: boolean;
}

/** Go's limit, which also holds for the product of repetitions inside one another. */
const MAX_REPEAT = 1000;
const ANY_CHARACTER = '(?s:.)';
const SPACES = '\\s\\v\\p{Z}\\x{feff}';
const CATEGORY = /^(?:[LMNPSZ][a-z]?|C[cfos])$/;

export function translatePattern({ regex }: Pattern): GoPattern {
  const { tree } = new Syntax(regex);
  let isFaithful = tree !== undefined;
  const widen = (source: string): string => {
    isFaithful = false;
    return source;
  };
  const alternatives = (list: readonly AST.Alternative[], budget: number): string =>
    list.map(({ elements }) => elements.map((each) => element(each, budget)).join('')).join('|');
  const repetition = ({ min, max, element: inner }: AST.Quantifier, budget: number): string => {
    const count = Math.max(1, Number.isFinite(max) ? max : min);
    const fits = count <= budget;
    const repeated = element(inner, fits ? Math.floor(budget / count) : budget);
    return repeated && repeated + (fits ? quantifier(min, max) : widen('*'));
  };
  const element = (node: AST.Element, budget: number): string => {
    switch (node.type) {
      case 'Group':
      case 'CapturingGroup':
        return `(${alternatives(node.alternatives, budget)})`;
      case 'Quantifier':
        return repetition(node, budget);
      case 'Assertion':
        return node.kind === 'lookahead' || node.kind === 'lookbehind' ? widen('') : node.raw;
      case 'Backreference':
        return widen('(?s:.*)');
      default:
        return singleCharacter(node) ?? widen(`(${ANY_CHARACTER}?)`);
    }
  };
  const source = tree ? alternatives(tree.alternatives, MAX_REPEAT) : '';
  return { source, isFaithful };
}

function quantifier(min: number, max: number): string {
  if (!Number.isFinite(max)) return ['*', '+'][min] ?? `{${min},}`;
  if (min === 0 && max === 1) return '?';
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

function singleCharacter(node: AST.Element): string | undefined {
  if (node.type === 'Character') return character(node.value, /[\\.+*?()|[\]{}^$]/);
  if (node.type === 'CharacterSet' && node.kind === 'any') return '.';
  if (node.type === 'CharacterSet') return node.raw === '\\s' ? `[${SPACES}]` : classMember(node);
  if (node.type !== 'CharacterClass') return undefined;
  if (node.elements.length === 0) return node.negate ? ANY_CHARACTER : '[^\\s\\S]';
  const members = node.elements.map(classMember);
  return members.includes(undefined) ? undefined : `[${node.negate ? '^' : ''}${members.join('')}]`;
}

function classMember(node: AST.CharacterClassElement): string | undefined {
  const inClass = ({ value }: AST.Character): string | undefined => character(value, /[\\[\]^-]/);
  if (node.type === 'Character') return inClass(node);
  if (node.type === 'CharacterClassRange') {
    // Outside Unicode mode, a range that takes in the surrogates takes in every character that they spell.
    const [low, high] = [
      inClass(node.min),
      node.max.raw.toLowerCase() === '\\uffff' ? '\\x{10ffff}' : inClass(node.max),
    ];
    return low && high && `${low}-${high}`;
  }
  if (node.type !== 'CharacterSet') return undefined;
  if (node.kind !== 'property') return node.raw === '\\s' ? SPACES : node.raw;
  const isCategory = node.key === 'General_Category' && CATEGORY.test(node.value ?? '');
  return isCategory ? `\\${node.negate ? 'P' : 'p'}{${node.value}}` : undefined;
}

function character(code: number, special: RegExp): string | undefined {
  if (code >= 0xd800 && code <= 0xdfff) return undefined;
  if (code < 0x20 || code > 0x7e) return `\\x{${code.toString(16)}}`;
  return String.fromCharCode(code).replace(special, '\\$&');
}
