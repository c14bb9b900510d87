import { compareRequestBodies } from './bodies.ts';
import { type FindingOrPair, guarded, type OperationPair } from './pairs.ts';
import { compareParameters } from './parameters.ts';
import { compareResponses } from './responses.ts';
import { compareSecurity } from './security.ts';

/** What the caller of an operation relies on, set against the callee's version. */
export function* compareOperations(pair: OperationPair): Generator<FindingOrPair> {
  const messages = (): FindingOrPair[] => [
    ...compareParameters(pair),
    ...compareRequestBodies(pair),
    ...compareResponses(pair),
  ];
  yield* guarded(pair, 'security', () => compareSecurity(pair));
  yield* pair.caller.kind === 'path' ? messages() : guarded(pair, 'messages', messages);
}
