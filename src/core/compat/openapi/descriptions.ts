import { type Operation, operationName } from '../../schema/openapi.ts';
import { formatPointer } from '../../value/pointer.ts';
import { compareSchemas } from '../compare.ts';
import { Comparer } from '../comparer.ts';
import { type CompatOptions, type Finding, reversed, type Sides } from '../finding.ts';
import { directed, exchange, type Item, type Pair } from './contract.ts';
import { compareOperations } from './operations.ts';

type Operations = ReadonlyMap<string, Operation>;

/** Whether a client of the earlier description works with a server of the later one. */
export function compareDescriptions(
  earlier: Operations,
  later: Operations,
  sides: Sides,
  options: CompatOptions = {},
): Finding[] {
  const items = [...earlier].flatMap(([key, operation]): Item[] => {
    const successor = later.get(key);
    if (successor) return [...compareOperations(operation, successor, sides)];
    const message = `${operationName(operation)}: the ${sides.rejecting} version does not have this operation`;
    return [{ verdict: 'breaking', at: operation.origin, message, witness: exchange(operation) }];
  });
  const schemas = directed(items.filter((item): item is Pair => 'subject' in item));
  const comparer = new Comparer([...schemas.values()].flat(), options);
  let hasDoubt = false;
  const findings = items.flatMap((item) => {
    if (!('subject' in item)) return item;
    const [before, after] = schemas.get(item) ?? [item.earlier, item.later];
    // The server reads requests and the client reads responses, so the two may change in opposite ways.
    const found =
      item.direction === 'request'
        ? compareSchemas(comparer, before, after, sides)
        : compareSchemas(comparer, after, before, reversed(sides));
    // Once the budget is gone, the first operation that it left open speaks for the rest.
    const told = hasDoubt ? found.filter(({ verdict }) => verdict === 'breaking') : found;
    hasDoubt ||= comparer.isSpent && found.some(({ verdict }) => verdict === 'undecided');
    return told.map((finding) => ({ ...finding, message: `${item.subject}: ${finding.message}` }));
  });
  // The media types of one body often share a schema.
  return [
    ...new Map(findings.map((finding) => [`${formatPointer(finding.at.path)} ${finding.message}`, finding])).values(),
  ];
}
