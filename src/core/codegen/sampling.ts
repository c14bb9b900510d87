import type { Warn } from '../diagnostics/error.ts';
import { Sampler } from '../sample/sampler.ts';
import type { SchemaNode } from '../schema/node.ts';
import { Validator } from '../validate/validator.ts';
import type { Sampling } from './language.ts';

/** Deeper levels have sections and examples of their own, so there only what is required is filled in. */
const MAX_NESTING = 2;

export function samplingOf(warn: Warn): Sampling {
  const validator = new Validator({ assertFormats: false });
  return { exampleOf: exampleMaker(warn), accepts: (node, value) => validator.accepts(node, value) };
}

function exampleMaker(warn: Warn): Sampling['exampleOf'] {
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
