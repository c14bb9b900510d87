import { quote } from '../diagnostics/words.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import type { CommentTag } from './comments.ts';
import { type SchemaModel, targetOf } from './model.ts';
import type { Project } from './project.ts';

/**
 * OpenAPI's discriminator for a union with a `@discriminator` tag. `addressOf` gives the reference of a variant that
 * has a definition.
 */
export function discriminatorOf(
  project: Project,
  tag: CommentTag,
  union: SchemaModel,
  addressOf: (variant: SchemaModel) => string | undefined,
): ObjectValue {
  const key = tag.text.split('\n')[0].trim();
  const refuse = (reason: string): never => {
    throw project.errorAt(tag.node, 'invalid-input', `@discriminator ${key} does not fit: ${reason}`);
  };
  const tagsOf = (variant: SchemaModel): Value[] => {
    const { anyOf, properties, required } = targetOf(variant);
    if (anyOf) return anyOf.flatMap(tagsOf);
    const member = required?.includes(key) ? properties?.get(key) : undefined;
    const values = member && targetOf(member).values;
    return values ? [...values] : refuse(`each variant needs a required member ${quote(key)} of a literal type`);
  };
  const seen = new Set<Value>();
  const mapping: ObjectValue = new Map();
  for (const variant of union.anyOf ?? refuse('the tag belongs on a union of object types')) {
    const address = addressOf(variant);
    for (const value of tagsOf(variant)) {
      if (seen.has(value)) refuse(`two variants have the value ${JSON.stringify(value)}`);
      seen.add(value);
      if (address !== undefined && typeof value === 'string') mapping.set(value, address);
    }
  }
  const discriminator: ObjectValue = new Map([['propertyName', key]]);
  return mapping.size > 0 ? discriminator.set('mapping', mapping) : discriminator;
}
