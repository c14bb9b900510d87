import type { SchemaNode } from '../../schema/node.ts';
import { STRING } from '../../solver/logic/term.ts';
import type { Patterns } from '../../solver/text/patterns.ts';
import { randomMatch } from '../../solver/text/random-match.ts';
import { byName } from './names.ts';
import type { GeneratorContext, SamplePosition } from './position.ts';
import { BY_FORMAT, BY_NAME, COMMON_KINDS, word, wordsOfLength } from './texts.ts';

const RANDOM_MATCHES = 12;

/** A string that suits the format, the name and the pattern. A format is honoured even where it is only a note. */
export function realisticString(
  context: GeneratorContext,
  patterns: Patterns,
  position: SamplePosition,
  minimal: string,
): string {
  const { logic } = context;
  const parts = context.applied(position.schemas, minimal);
  const formatted = logic.all([position.goal, logic.types(STRING), ...parts.map((part) => logic.formatOf(part))]);
  const fallback = context.solve(formatted);
  const goal = fallback === undefined ? position.goal : formatted;
  for (const text of candidates(context, patterns, position, parts)) if (context.holds(goal, text)) return text;
  return (fallback as string | undefined) ?? minimal;
}

function* candidates(
  context: GeneratorContext,
  patterns: Patterns,
  position: SamplePosition,
  parts: readonly SchemaNode[],
): Generator<string> {
  const { random } = context;
  const formats = parts.flatMap(({ format }) => BY_FORMAT.get(format ?? '') ?? []);
  const named = byName(BY_NAME, context, position, parts);
  for (const make of [...formats, named ?? word]) {
    yield make(random);
    yield make(random);
  }
  const wanted = parts.flatMap(({ pattern }) => pattern ?? []);
  if (wanted.length > 0) for (const make of COMMON_KINDS) yield make(random);
  const least = Math.max(...parts.map(({ minLength = 0 }) => minLength));
  const most = Math.min(...parts.map(({ maxLength = Infinity }) => maxLength));
  const length = Math.min(Math.max(least, 8), most);
  for (const separator of length > 30 ? [' ', '-', ''] : ['']) yield wordsOfLength(random, length, separator);
  for (const make of least > 0 ? formats : []) {
    const [text, filler] = [make(random), wordsOfLength(random, least, '-')];
    yield text.includes('@') ? filler.slice(text.length) + text : text + filler.slice(text.length);
  }
  for (let tries = 0; tries < RANDOM_MATCHES; tries++) {
    for (const pattern of wanted) {
      const match = randomMatch(patterns.syntax(pattern), random, least);
      // A pattern that is anchored at one end only is a prefix or a suffix of something longer.
      if (/\W$/.test(match)) yield match + word(random);
      if (/^[._@-]/.test(match)) for (const make of [...formats, word]) yield make(random) + match;
      if (match !== '') yield match;
    }
  }
}
