import { count, quote } from '../diagnostics/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { declaredSchemasForKey, schemaForIndex } from '../schema/walk.ts';
import type { Plain } from '../value/plain.ts';
import type { ObjectValue } from '../value/value.ts';
import { allowsNothing, summarise } from './describe-schema.ts';
import { appliedSchemas, unevaluatedIndexes, unevaluatedKeys } from './evaluated.ts';
import type { ExplainContext, Instance } from './instance.ts';
import type { PlainObject } from './projection.ts';
import { unknownProperty, withMisplacement } from './unknown-property.ts';
import type { Violation } from './violation.ts';

function gather<Key>(
  keys: Iterable<Key>,
  { enough, step }: ExplainContext,
  explain: (key: Key) => Violation[],
): Violation[] {
  const found: Violation[] = [];
  for (const key of keys) {
    step();
    for (const violation of explain(key)) found.push(violation);
    if (found.length > enough) break;
  }
  return found;
}

export function explainProperties(node: SchemaNode, instance: Instance, context: ExplainContext): Violation[] {
  const [object, data] = [instance.value as ObjectValue, instance.data as PlainObject];
  const { additionalProperties, unevaluatedProperties, propertyNames } = node;
  const unevaluated = new Set(
    unevaluatedProperties ? unevaluatedKeys(node, data, context.passes, context.patterns) : [],
  );
  let unknownKeys = 0;
  const explainMember = (schema: SchemaNode, key: string, keyword: string): Violation[] => {
    if (context.passes(schema, data[key])) return [];
    if (!allowsNothing(schema)) {
      const violations = context.explain(schema, instance.child(key));
      return violations.map((violation) => withMisplacement(violation, instance.path.length, node, object));
    }
    const path = [...instance.path, key];
    if (keyword === 'properties') return [forbiddenProperty(schema, path)];
    const owners = keyword === 'additionalProperties' ? [node] : appliedSchemas(node, data, context.passes);
    return [{ path, node, keyword, owners, message: unknownProperty(key, owners, object, unknownKeys++) }];
  };
  return gather(object.keys(), context, (key) => {
    const declared = declaredSchemasForKey(node, key, context.patterns);
    const isAdditional = additionalProperties && declared.length === 0;
    return [
      propertyNames ? explainName(propertyNames, node, key, instance, context) : [],
      declared.flatMap((schema) => explainMember(schema, key, 'properties')),
      isAdditional ? explainMember(additionalProperties, key, 'additionalProperties') : [],
      unevaluatedProperties && unevaluated.has(key)
        ? explainMember(unevaluatedProperties, key, 'unevaluatedProperties')
        : [],
    ].flat();
  });
}

function forbiddenProperty(node: SchemaNode, path: string[]): Violation {
  const name = quote(path[path.length - 1]);
  if (node.never && node.readOnly) {
    return {
      path,
      node,
      keyword: 'readOnly',
      message: `the property ${name} is read-only, so a request may not have it`,
    };
  }
  if (node.never && node.writeOnly) {
    return {
      path,
      node,
      keyword: 'writeOnly',
      message: `the property ${name} is write-only, so a response may not have it`,
    };
  }
  return { path, node, keyword: node.never ? 'false' : 'not', message: `the property ${name} is not allowed here` };
}

function explainName(
  schema: SchemaNode,
  node: SchemaNode,
  key: string,
  owner: Instance,
  context: ExplainContext,
): Violation[] {
  if (context.passes(schema, key)) return [];
  return context.explain(schema, owner.name(key)).map(({ path, message }) => ({
    path,
    node,
    keyword: 'propertyNames',
    message: `this property name is not allowed: ${message}`,
  }));
}

export function explainItems(node: SchemaNode, instance: Instance, context: ExplainContext): Violation[] {
  const data = instance.data as Plain[];
  const explainItem = (schema: SchemaNode | undefined, index: number, keyword: string): Violation[] => {
    if (!schema || context.passes(schema, data[index])) return [];
    if (!allowsNothing(schema)) return context.explain(schema, instance.child(String(index)));
    const path = [...instance.path, String(index)];
    if (schema !== node.items) return [{ path, node, keyword, message: 'no item is allowed in this position' }];
    const limit = node.prefixItems?.length ?? 0;
    const message = `expected ${limit === 0 ? 'no items' : `at most ${count(limit, 'item')}`}, found ${data.length}`;
    return index === limit ? [{ path, node, keyword: 'items', message }] : [];
  };
  const unevaluated = node.unevaluatedItems ? unevaluatedIndexes(node, data, context.passes) : [];
  return [
    gather(data.keys(), context, (index) => explainItem(schemaForIndex(node, index), index, 'prefixItems')),
    gather(unevaluated, context, (index) => explainItem(node.unevaluatedItems, index, 'unevaluatedItems')),
    explainContains(node, instance, context),
  ].flat();
}

function explainContains(node: SchemaNode, { data, path }: Instance, context: ExplainContext): Violation[] {
  const { contains, minContains = 1, maxContains = Infinity } = node;
  if (!contains) return [];
  const found = (data as Plain[]).filter((item) => context.passes(contains, item)).length;
  if (found >= minContains && found <= maxContains) return [];
  const tooFew = found < minContains;
  const keyword = tooFew ? (node.minContains === undefined ? 'contains' : 'minContains') : 'maxContains';
  const amount = tooFew ? `at least ${count(minContains, 'item')}` : `at most ${count(maxContains, 'item')}`;
  const kind = summarise(contains) ?? 'what "contains" describes';
  return [{ path, node, keyword, message: `expected ${amount} to be ${kind}, found ${found || 'none'}` }];
}
