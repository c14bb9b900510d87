import type { Warn } from '../../diagnostics/error.ts';
import { Sampler } from '../../sample/sampler.ts';
import type { SchemaNode } from '../../schema/node.ts';
import type { Value } from '../../value/value.ts';
import type { Declaration } from '../naming/module.ts';

/** Deeper levels have sections and examples of their own, so there only what is required is filled in. */
const MAX_NESTING = 2;

/** Gives each declaration a sample that the validator has accepted, or warns of why it has none. */
export function exampleMaker(warn: Warn): (declaration: Declaration) => Value | undefined {
  const sampler = new Sampler({ maxNesting: MAX_NESTING });
  return ({ name, node, type }) => {
    if (!node && type.kind === 'enum') return type.members[0].value;
    const [first] = type.nodes;
    const schema: SchemaNode | undefined =
      node ??
      (first && { origin: first.origin, allOf: type.nodes, types: type.kind === 'object' ? ['object'] : undefined });
    if (!schema) return undefined;
    const { value, failure } = sampler.sample(schema);
    if (failure) warn({ message: `${name} has no example: ${failure.message}`, place: failure.place });
    return value;
  };
}
