import type { SchemaNode } from '../../schema/node.ts';
import { STRING } from '../../solver/logic/term.ts';
import { inventMatch } from '../../solver/text/invent.ts';
import type { Patterns } from '../../solver/text/patterns.ts';
import { byName } from './names.ts';
import type { Spot, Wardrobe } from './spot.ts';
import { BY_FORMAT, BY_NAME, COMMON_SHAPES, word, wordsOfLength } from './texts.ts';

const INVENTIONS = 12;

/** A string that suits the format, the name and the pattern. A format is honoured even where it is only a note. */
export function dressString(wardrobe: Wardrobe, patterns: Patterns, spot: Spot, bare: string): string {
  const { logic } = wardrobe;
  const parts = wardrobe.applied(spot.schemas, bare);
  const formatted = logic.all([spot.goal, logic.types(STRING), ...parts.map((part) => logic.formatOf(part))]);
  const fallback = wardrobe.plain(formatted);
  const goal = fallback === undefined ? spot.goal : formatted;
  for (const text of candidates(wardrobe, patterns, spot, parts)) if (wardrobe.holds(goal, text)) return text;
  return (fallback as string | undefined) ?? bare;
}

function* candidates(
  wardrobe: Wardrobe,
  patterns: Patterns,
  spot: Spot,
  parts: readonly SchemaNode[],
): Generator<string> {
  const { random } = wardrobe;
  const formats = parts.flatMap(({ format }) => BY_FORMAT.get(format ?? '') ?? []);
  const named = byName(BY_NAME, wardrobe, spot, parts);
  for (const make of [...formats, named ?? word]) {
    yield make(random);
    yield make(random);
  }
  const wanted = parts.flatMap(({ pattern }) => pattern ?? []);
  if (wanted.length > 0) for (const make of COMMON_SHAPES) yield make(random);
  const least = Math.max(...parts.map(({ minLength = 0 }) => minLength));
  const most = Math.min(...parts.map(({ maxLength = Infinity }) => maxLength));
  const length = Math.min(Math.max(least, 8), most);
  for (const separator of length > 30 ? [' ', '-', ''] : ['']) yield wordsOfLength(random, length, separator);
  for (const make of least > 0 ? formats : []) {
    const [text, filler] = [make(random), wordsOfLength(random, least, '-')];
    yield text.includes('@') ? filler.slice(text.length) + text : text + filler.slice(text.length);
  }
  for (let tries = 0; tries < INVENTIONS; tries++) {
    for (const pattern of wanted) {
      const match = inventMatch(patterns.syntax(pattern), random, least);
      // A pattern that is anchored at one end only is a prefix or a suffix of something longer.
      if (/\W$/.test(match)) yield match + word(random);
      if (/^[._@-]/.test(match)) for (const make of [...formats, word]) yield make(random) + match;
      if (match !== '') yield match;
    }
  }
}
