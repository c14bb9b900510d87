import type { SchemaNode } from '../../schema/node.ts';
import { taggedBranches } from '../../schema/tags.ts';
import { dereference, unionsOf } from '../../schema/walk.ts';

/**
 * OpenAPI lets a parent such as `Pet` have a discriminator and no `oneOf`: its children extend it with `allOf`.
 * For each such parent, this gives a schema that spells the union of its children out.
 */
export function familiesOf(nodes: Iterable<SchemaNode>): Map<SchemaNode, SchemaNode> {
  const families = new Map<SchemaNode, SchemaNode>();
  for (const parent of nodes) {
    const { discriminator, origin, title, description, deprecated } = parent;
    if (!discriminator || parent.baseOf || unionsOf(parent).length > 0) continue;
    const base: SchemaNode = { ...parent, discriminator: undefined, baseOf: parent };
    const memberFor = (target: SchemaNode): SchemaNode => (dereference(target) === parent ? base : dereference(target));
    const mapping = new Map(Array.from(taggedBranches(parent), ([tag, target]) => [tag, memberFor(target)]));
    const defaultMapping = discriminator.defaultMapping && memberFor(discriminator.defaultMapping);
    const oneOf = [...new Set([...mapping.values(), ...(defaultMapping ? [defaultMapping] : [])])];
    if (oneOf.length < 2) continue;
    const { propertyName } = discriminator;
    const tags = { propertyName, mapping, implicit: new Map(), defaultMapping };
    families.set(parent, { origin, title, description, deprecated, oneOf, discriminator: tags });
  }
  return families;
}
