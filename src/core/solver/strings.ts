import {
  denied,
  type Fact,
  found,
  impossible,
  MAX_SIZE,
  type Outcome,
  sizeRange,
  stated,
  TOO_LARGE,
  unknown,
  type Workshop,
} from './outcome.ts';
import { Random } from './random.ts';
import { FORMAT_SHAPES, formatIncludes } from './text/formats.ts';
import { inventMatch } from './text/invent.ts';
import { type Expression, expressionOf } from './text/patterns.ts';
import { shortestText } from './text/shortest.ts';

const PLAIN_TEXTS = ['a', 'b', 'c', '', '0', 'A', '?', '(', '\\ {'];
/** Each of these spoils some of the formats that nearly any text has. */
const SPOILERS = [' ', '\\(', '\\\\$', '\\{', '~$'];
const INVENTIONS = 40;

/** A short string that meets the facts. */
export function buildString(shop: Workshop, facts: readonly Fact[]): Outcome {
  const { least, most, facts: sizeFacts } = sizeRange(facts);
  if (least > most) return impossible(sizeFacts);
  const [formats, deniedFormats] = [stated(facts, 'format'), denied(facts, 'format')];
  if (formats.some((one) => deniedFormats.some((other) => formatIncludes(other.atom.name, one.atom.name)))) {
    return impossible([...formats, ...deniedFormats]);
  }
  if (least > MAX_SIZE) return unknown(sizeFacts, TOO_LARGE);

  const fits = (text: string): boolean => facts.every(({ term }) => shop.judge.holds(term, text));
  const shapes = formats.flatMap(({ atom }) => FORMAT_SHAPES.get(atom.name) ?? []);
  const plain = [...shapes.map(({ example }) => example), ...PLAIN_TEXTS.map((text) => text.padEnd(least, 'a'))];
  const easy = plain.find(fits);
  if (easy !== undefined) return found(easy);

  const { patterns } = shop.judge;
  const wanted = stated(facts, 'pattern').map(({ atom }) => atom.pattern);
  const automata = [
    ...wanted.map((pattern) => patterns.automaton(pattern, true)),
    ...denied(facts, 'pattern').map(({ atom }) => patterns.automaton(atom.pattern, false)),
  ];
  const excluded = denied(facts, 'among').flatMap(({ atom }) => atom.values.filter((one) => typeof one === 'string'));
  const search = (sources: readonly string[]): ReturnType<typeof shortestText> => {
    const more = sources.map((source) => patterns.automaton(expressionOf(source), true));
    return shortestText({ automata: [...automata, ...more], least, most, excluded }, (steps) => shop.spend(steps));
  };

  // Every string of a format matches its outline, so finding nothing here is a proof.
  const widest = search(shapes.flatMap(({ outline }) => outline ?? []));
  if (widest.kind === 'none') return impossible(facts);
  const guides = [...shapes.flatMap((shape) => shape.guides), ...(deniedFormats.length > 0 ? SPOILERS : [])];
  for (const guide of guides) {
    const guided = search([guide]);
    if (guided.kind === 'text' && fits(guided.text)) return found(guided.text);
  }
  if (widest.kind === 'text' && fits(widest.text)) return found(widest.text);
  const invented = invent(shop, wanted).find(fits);
  if (invented !== undefined) return found(invented);
  if (widest.kind === 'gave up') return unknown(facts, 'the patterns have too many states to search');
  return automata.every(({ isExact }) => isExact)
    ? unknown(facts, 'no string was found that suits the formats, and formats cannot be searched in full')
    : unknown(facts, 'a pattern uses a back-reference, a look-behind or \\b, which cannot be searched in full');
}

function invent(shop: Workshop, wanted: readonly Expression[]): string[] {
  const random = new Random(0);
  shop.spend(INVENTIONS * wanted.length);
  return wanted.flatMap((pattern) =>
    Array.from({ length: INVENTIONS }, () => inventMatch(shop.judge.patterns.syntax(pattern), random)),
  );
}
