import type { OpenNode, SchemaNode } from '../schema/node.ts';

type Replace = (child: SchemaNode) => SchemaNode;

function mapValues(named: ReadonlyMap<string, SchemaNode>, replace: Replace): Map<string, SchemaNode> {
  return new Map(Array.from(named, ([name, child]) => [name, replace(child)]));
}

const OF_MEMBERS = [
  'items',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'propertyNames',
  'unevaluatedProperties',
] as const;

/** Turns the edges of a node's copy to other nodes: those that apply to the same value, and those for its members. */
export function replaceChildren(copy: OpenNode, inPlace: Replace, ofMember: Replace): void {
  for (const keyword of ['ref', 'not', 'if', 'ifTrue', 'ifFalse'] as const) {
    if (copy[keyword]) copy[keyword] = inPlace(copy[keyword]);
  }
  for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) {
    if (copy[keyword]) copy[keyword] = copy[keyword].map((child) => inPlace(child));
  }
  if (copy.dependentSchemas) copy.dependentSchemas = mapValues(copy.dependentSchemas, inPlace);
  for (const keyword of OF_MEMBERS) if (copy[keyword]) copy[keyword] = ofMember(copy[keyword]);
  if (copy.prefixItems) copy.prefixItems = copy.prefixItems.map((item) => ofMember(item));
  if (copy.properties) copy.properties = mapValues(copy.properties, ofMember);
  if (copy.patternProperties) {
    copy.patternProperties = copy.patternProperties.map(({ pattern, schema }) => ({
      pattern,
      schema: ofMember(schema),
    }));
  }
}
