import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { isArray } from '../value/value.ts';
import { type Dialect, isAtLeast, understands } from './dialect.ts';
import { misshapen, readItems, readMembers, readNames, readPattern } from './fields.ts';
import type { SchemaLocation } from './location.ts';
import type { OpenNode, SchemaNode } from './node.ts';

/** Gives the node for a subschema, which may not be filled in yet. */
export type NodeAt = (location: SchemaLocation) => SchemaNode;

/** The keywords of the applicator vocabulary. */
export function readApplicators(node: OpenNode, location: SchemaLocation, dialect: Dialect, nodeAt: NodeAt): void {
  readLogic(node, location, dialect, nodeAt);
  readArrayKeywords(node, location, dialect, nodeAt);
  readObjectKeywords(node, location, dialect, nodeAt);
  readDependencies(node, location, dialect, nodeAt);
}

export function readUnevaluated(node: OpenNode, location: SchemaLocation, nodeAt: NodeAt): void {
  for (const keyword of ['unevaluatedItems', 'unevaluatedProperties'] as const) {
    const field = location.child(keyword);
    if (field) node[keyword] = nodeAt(field);
  }
}

function readLogic(node: OpenNode, location: SchemaLocation, dialect: Dialect, nodeAt: NodeAt): void {
  for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) {
    const field = location.child(keyword);
    if (!field) continue;
    const branches = readItems(field, 'an array of schemas');
    if (branches.length === 0)
      throw new JsonKnifeError(`faulty schema: "${keyword}" is empty`, {
        code: 'invalid-schema',
        place: field.place(),
      });
    node[keyword] = branches.map(nodeAt);
  }
  const [negated, condition] = [location.child('not'), location.child('if')];
  if (negated) node.not = nodeAt(negated);
  if (!condition || !understands(dialect, '7')) return;
  const [ifTrue, ifFalse] = [location.child('then'), location.child('else')];
  node.if = nodeAt(condition);
  if (ifTrue) node.ifTrue = nodeAt(ifTrue);
  if (ifFalse) node.ifFalse = nodeAt(ifFalse);
}

function readArrayKeywords(node: OpenNode, location: SchemaLocation, dialect: Dialect, nodeAt: NodeAt): void {
  const items = location.child('items');
  const isOldTuple = items !== undefined && isArray(items.raw);
  if (isOldTuple && isAtLeast(dialect, '2020-12') && !dialect.lenient) {
    throw misshapen(items, 'a schema', 'from 2020-12 on, a tuple is written "prefixItems"');
  }
  const tuple = isOldTuple ? items : understands(dialect, '2020-12') && location.child('prefixItems');
  const rest = isOldTuple ? location.child('additionalItems') : items;
  if (tuple) node.prefixItems = readItems(tuple, 'an array of schemas').map(nodeAt);
  if (rest) node.items = nodeAt(rest);
  const contains = location.child('contains');
  if (!contains || !understands(dialect, '6')) return;
  node.contains = nodeAt(contains);
  if (understands(dialect, '2020-12')) node.containsEvaluates = true;
}

function readObjectKeywords(node: OpenNode, location: SchemaLocation, dialect: Dialect, nodeAt: NodeAt): void {
  const [properties, patterns] = [location.child('properties'), location.child('patternProperties')];
  const [additional, names] = [location.child('additionalProperties'), location.child('propertyNames')];
  if (properties) node.properties = new Map(readMembers(properties).map((entry) => [entry.key, nodeAt(entry)]));
  if (patterns) {
    node.patternProperties = readMembers(patterns).map((entry) => ({
      pattern: readPattern(entry.key, entry, 'key'),
      schema: nodeAt(entry),
    }));
  }
  if (additional) node.additionalProperties = nodeAt(additional);
  if (names && understands(dialect, '6')) node.propertyNames = nodeAt(names);
}

/** Later drafts split `dependencies` in two, and recommend that it go on working. */
function readDependencies(node: OpenNode, location: SchemaLocation, dialect: Dialect, nodeAt: NodeAt): void {
  const [mixed, modern] = [
    location.child('dependencies'),
    understands(dialect, '2019-09') && location.child('dependentSchemas'),
  ];
  if (!mixed && !modern) return;
  const names = new Map(node.dependentRequired);
  const schemas = new Map(modern ? readMembers(modern).map((entry) => [entry.key, nodeAt(entry)]) : []);
  for (const entry of mixed ? readMembers(mixed) : []) {
    if (isArray(entry.raw)) names.set(entry.key, [...new Set([...(names.get(entry.key) ?? []), ...readNames(entry)])]);
    else if (schemas.has(entry.key)) {
      const message = `faulty schema: "dependencies" and "dependentSchemas" both have a schema for ${quote(entry.key)}`;
      throw new JsonKnifeError(message, { code: 'invalid-schema', place: entry.place('key') });
    } else schemas.set(entry.key, nodeAt(entry));
  }
  if (names.size > 0) node.dependentRequired = names;
  if (schemas.size > 0) node.dependentSchemas = schemas;
}
