import type { AST } from '@eslint-community/regexpp';
import { Random } from '../random.ts';
import { READABLE } from './alphabet.ts';
import type { SingleCharacter, Syntax } from './syntax.ts';
import { NOUNS } from './words.ts';

/** A class is drawn from the first of these that it has characters of, so that `[\w.-]` gives letters, not noise. */
const FAMILIES = [/[a-z]/, /[A-Z]/, /[1-9]/, /[^ ]/, / /].map((family) => READABLE.filter((one) => family.test(one)));
const FOREIGN = [...'éßñжλ中あ한\t\n'];
const MAX_LENGTH = 10_000;

/** A natural-looking string that probably matches. It ignores most assertions, so the caller has to test it. */
export function randomMatch(syntax: Syntax, random: Random, leastLength = 0): string {
  const seed = random.between(0, 2 ** 30);
  const first = generate(syntax, new Random(seed), 0, random);
  const lacking = Math.min(leastLength, MAX_LENGTH) - [...first].length;
  return lacking > 0 ? generate(syntax, new Random(seed), lacking, random) : first;
}

/** The same choices give the same string, but for `extra` characters, which are drawn from `filler`. */
function generate(syntax: Syntax, random: Random, extra: number, filler: Random): string {
  let lacking = extra;
  const captures = new Map<AST.CapturingGroup, string>();

  const either = (alternatives: readonly AST.Alternative[]): string =>
    random.pick(alternatives).elements.map(write).join('');

  const charactersOf = (element: SingleCharacter): readonly string[] => {
    if (element.type === 'Character') return [String.fromCodePoint(element.value)];
    const test = syntax.testOf(element);
    if (test('0') && test('f') !== test('g')) return [...'0123456789abcdef'].filter(test);
    const family = [...FAMILIES, FOREIGN].find((characters) => characters.some(test));
    return family?.filter(test) ?? [''];
  };

  const repeat = ({ element, min, max }: AST.Quantifier): string => {
    const isClass = element.type === 'CharacterClass' || element.type === 'CharacterSet';
    if (isClass && max > 2) {
      const test = syntax.testOf(element);
      const word = random.pick(NOUNS);
      const spelled = [word, word.toUpperCase()].find((text) => [...text].every(test));
      if (spelled && spelled.length >= min && spelled.length <= max) return spelled;
      if (min === 0 && test(' ') && !test('a')) return '';
    }
    const times = Math.min(max, Math.max(min, random.between(isClass ? 1 : 0, isClass ? 2 : 1)));
    let text = '';
    for (let done = 0; done < Math.min(times, MAX_LENGTH) && text.length < MAX_LENGTH; done++) text += write(element);
    return text;
  };

  const stretch = (text: string, { element, max }: AST.Quantifier): string => {
    if (element.type !== 'CharacterClass' && element.type !== 'CharacterSet' && element.type !== 'Character')
      return text;
    const more = Math.max(0, Math.min(lacking, max - text.length));
    lacking -= more;
    const characters = more > 0 ? charactersOf(element) : [];
    return text + Array.from({ length: more }, () => filler.pick(characters)).join('');
  };

  function write(element: AST.Element): string {
    switch (element.type) {
      case 'Assertion':
        // What a look-behind wants may have been written already.
        return element.kind === 'lookbehind' && !element.negate ? random.pick(['', either(element.alternatives)]) : '';
      case 'Group':
        return either(element.alternatives);
      case 'CapturingGroup':
        return captures.set(element, either(element.alternatives)).get(element) as string;
      case 'Backreference':
        return captures.get([element.resolved].flat()[0]) ?? '';
      case 'Quantifier':
        return stretch(repeat(element), element);
      default:
        // A lone dot is nearly always a full stop that its author forgot to escape.
        return element.raw === '.' && element.parent.type !== 'Quantifier' ? '.' : random.pick(charactersOf(element));
    }
  }

  return syntax.tree ? either(syntax.tree.alternatives) : '';
}
