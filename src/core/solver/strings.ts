import {
  denied,
  type Fact,
  found,
  impossible,
  MAX_SIZE,
  type Outcome,
  type SearchContext,
  sizeRange,
  stated,
  TOO_LARGE,
  unknown,
} from './outcome.ts';
import { Random } from './random.ts';
import { FORMAT_HINTS, formatIncludes } from './text/formats.ts';
import { type Expression, expressionOf } from './text/patterns.ts';
import { randomMatch } from './text/random-match.ts';
import { shortestText } from './text/shortest.ts';

const PLAIN_TEXTS = ['a', 'b', 'c', '', '0', 'A', '?', '(', '\\ {'];
/** Nearly any text is a `regex` or a `uri-reference`. A match for one of these patterns fails some such format. */
const FORMAT_BREAKERS = [' ', '\\(', '\\\\$', '\\{', '~$'];
const RANDOM_MATCHES = 40;

/** A short string that meets the facts. */
export function buildString(context: SearchContext, facts: readonly Fact[]): Outcome {
  const { least, most, facts: sizeFacts } = sizeRange(facts);
  if (least > most) return impossible(sizeFacts);
  const [formats, deniedFormats] = [stated(facts, 'format'), denied(facts, 'format')];
  if (formats.some((one) => deniedFormats.some((other) => formatIncludes(other.atom.name, one.atom.name)))) {
    return impossible([...formats, ...deniedFormats]);
  }
  if (least > MAX_SIZE) return unknown(sizeFacts, TOO_LARGE);

  const fits = (text: string): boolean => facts.every(({ term }) => context.evaluator.holds(term, text));
  const hints = formats.flatMap(({ atom }) => FORMAT_HINTS.get(atom.name) ?? []);
  const plain = [...hints.map(({ example }) => example), ...PLAIN_TEXTS.map((text) => text.padEnd(least, 'a'))];
  const easy = plain.find(fits);
  if (easy !== undefined) return found(easy);

  const { patterns } = context.evaluator;
  const wanted = stated(facts, 'pattern').map(({ atom }) => atom.pattern);
  const automata = [
    ...wanted.map((pattern) => patterns.automaton(pattern, true)),
    ...denied(facts, 'pattern').map(({ atom }) => patterns.automaton(atom.pattern, false)),
  ];
  const excluded = denied(facts, 'among').flatMap(({ atom }) => atom.values.filter((one) => typeof one === 'string'));
  const search = (sources: readonly string[]): ReturnType<typeof shortestText> => {
    const more = sources.map((source) => patterns.automaton(expressionOf(source), true));
    return shortestText({ automata: [...automata, ...more], least, most, excluded }, (steps) => context.spend(steps));
  };

  // Every string of a format matches its outline, so finding nothing here is a proof.
  const widest = search(hints.flatMap(({ outline }) => outline ?? []));
  if (widest.kind === 'none') return impossible(facts);
  const guides = [...hints.flatMap((hint) => hint.guides), ...(deniedFormats.length > 0 ? FORMAT_BREAKERS : [])];
  for (const guide of guides) {
    const guided = search([guide]);
    if (guided.kind === 'text' && fits(guided.text)) return found(guided.text);
  }
  if (widest.kind === 'text' && fits(widest.text)) return found(widest.text);
  const guessed = randomMatches(context, wanted).find(fits);
  if (guessed !== undefined) return found(guessed);
  if (widest.kind === 'gave up') return unknown(facts, 'the patterns have too many states to search');
  return automata.every(({ isExact }) => isExact)
    ? unknown(facts, 'no string was found that suits the formats, and formats cannot be searched in full')
    : unknown(facts, 'a pattern uses a back-reference, a look-behind or \\b, which cannot be searched in full');
}

function randomMatches(context: SearchContext, wanted: readonly Expression[]): string[] {
  const random = new Random(0);
  context.spend(RANDOM_MATCHES * wanted.length);
  return wanted.flatMap((pattern) =>
    Array.from({ length: RANDOM_MATCHES }, () => randomMatch(context.evaluator.patterns.syntax(pattern), random)),
  );
}
