import type { SchemaNode } from '../../schema/node.ts';
import { NUMBER } from '../../solver/logic/term.ts';
import { toDouble } from '../../value/number.ts';
import { isNumber, type NumberValue } from '../../value/value.ts';
import { byName } from './names.ts';
import type { GeneratorContext, SamplePosition } from './position.ts';

type NumberRange = readonly [least: number, most: number, decimals: number];

const RANGES_BY_NAME: readonly (readonly [RegExp, NumberRange])[] = [
  [/\bport$/, [8000, 8090, 0]],
  [/\byear$/, [1995, 2030, 0]],
  [/\bmonth$/, [1, 12, 0]],
  [/\b(day|hour|days|hours)$/, [1, 23, 0]],
  [/\bage$/, [18, 80, 0]],
  [/\b(lat|latitude)$/, [-80, 80, 4]],
  [/\b(lon|lng|longitude)$/, [-170, 170, 4]],
  [/\b(price|amount|cost|total|fee|balance)$/, [5, 200, 2]],
  [/\b(ratio|rate|probability|opacity|factor|threshold)$/, [0, 1, 2]],
  [/\b(timestamp|epoch|at)$/, [1_700_000_000, 1_900_000_000, 0]],
  [/\b(ms|millis|milliseconds)$/, [100, 5000, 0]],
  [/\b(timeout|interval|delay|duration|seconds|ttl)$/, [5, 120, 0]],
  [/\b(width|height|size|length|bytes)$/, [16, 1024, 0]],
  [/\bid$/, [1, 9999, 0]],
  [/\b(status|status code)$/, [200, 204, 0]],
  [/\b(count|quantity|retries|attempts|replicas|version|level|priority|index|order|min|depth)\b/, [1, 5, 0]],
];
const DEFAULT_RANGE: NumberRange = [1, 100, 1];

/** A number that suits the name and the bounds. */
export function realisticNumber(
  context: GeneratorContext,
  position: SamplePosition,
  minimal: NumberValue,
): NumberValue {
  const { logic, random } = context;
  const parts = context.applied(position.schemas, minimal);
  const [least, most, decimals] = within(byName(RANGES_BY_NAME, context, position, parts) ?? DEFAULT_RANGE, parts);
  const scale = Number(`1e${decimals}`);
  const target = random.between(Math.ceil(least * scale), Math.floor(most * scale)) / scale;
  if (!(Math.abs(target) < Number.MAX_SAFE_INTEGER)) return minimal;
  const goal = logic.all([position.goal, ...parts.map((part) => logic.formatOf(part))]);
  const easy = [target, Math.round(target)].find((candidate) => context.holds(goal, candidate));
  // The solver gives the valid number nearest to zero, which from beyond the target is the one nearest to that.
  const near = easy ?? context.solve(goal, logic.types(NUMBER), logic.bound(target < 0 ? 'most' : 'least', target));
  return isNumber(near) ? near : minimal;
}

/** The part of the range that the bounds allow, or else a range as wide beside the nearer bound. */
function within([least, most, decimals]: NumberRange, parts: readonly SchemaNode[]): NumberRange {
  const ends = (...keywords: ('minimum' | 'exclusiveMinimum' | 'maximum' | 'exclusiveMaximum')[]): number[] =>
    parts.flatMap((part) => keywords.flatMap((keyword) => part[keyword] ?? [])).map(toDouble);
  const [low, high] = [
    Math.max(...ends('minimum', 'exclusiveMinimum')),
    Math.min(...ends('maximum', 'exclusiveMaximum')),
  ];
  const places = high - low <= 1 ? Math.max(decimals, 2) : decimals;
  if (low >= most) return [low, Math.min(high, low + most - least), places];
  if (high <= least) return [Math.max(low, high - most + least), high, places];
  return [Math.max(low, least), Math.min(high, most), places];
}
