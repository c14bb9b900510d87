import { quote } from '../diagnostics/words.ts';
import { describeValue } from '../schema/fields.ts';
import type { SchemaNode } from '../schema/node.ts';
import { listedValues } from '../schema/tags.ts';
import { conjuncts, dereference, isUnconstrained } from '../schema/walk.ts';
import { isObject, isScalar } from '../value/value.ts';
import { has } from './assertions.ts';
import { hasOnly, summarise } from './describe-schema.ts';
import type { ExplainContext, Instance } from './instance.ts';
import type { Violation } from './violation.ts';
import { joinWords, quoteAll, showValue } from './wording.ts';

export function explainNot(node: SchemaNode, instance: Instance, context: ExplainContext): Violation[] {
  if (!node.not || !context.passes(node.not, instance.data)) return [];
  const { path, value } = instance;
  const violation = (message: string, key?: string): Violation[] => [
    { path: key === undefined ? path : [...path, key], node, keyword: 'not', message },
  ];
  const banned = matchedPart(node.not, instance, context);
  if (isUnconstrained(banned)) return violation('no value is allowed here');
  if (isObject(value) && banned.required?.length && hasOnly(banned, ['required', 'types'])) {
    const names = [...value.keys()].filter((key) => banned.required?.includes(key));
    if (names.length === 1) return violation(`the property ${quote(names[0])} is not allowed here`, names[0]);
    return violation(`the properties ${quoteAll(names, 'and')} may not be used together`, names.at(-1));
  }
  if (listedValues(banned)) return violation(`${showValue(value)} is not allowed here`);
  const found = isScalar(value) ? `, found ${describeValue(value)}` : '';
  return violation(`expected anything but ${summarise(banned) ?? 'what "not" describes'}${found}`);
}

/** Within a plain union, the branch that the instance matches. */
function matchedPart(schema: SchemaNode, instance: Instance, context: ExplainContext): SchemaNode {
  const node = dereference(schema);
  const branches = hasOnly(node, ['anyOf', 'oneOf', 'types']) ? (node.anyOf ?? node.oneOf) : undefined;
  const matched = branches?.find((branch) => context.passes(branch, instance.data));
  return matched ? matchedPart(matched, instance, context) : node;
}

export function explainConditions(node: SchemaNode, instance: Instance, context: ExplainContext): Violation[] {
  const dependent = [...(node.dependentSchemas ?? [])]
    .filter(([key]) => has(instance.data, key))
    .flatMap(([key, schema]) => withReason(context.explain(schema, instance), `${quote(key)} is present`, instance));
  if (!node.if) return dependent;
  const branch = context.passes(node.if, instance.data) ? node.ifTrue : node.ifFalse;
  const found = branch ? context.explain(branch, instance) : [];
  return [...dependent, ...withReason(found, found.length > 0 ? testedFacts(node.if, instance) : '', instance)];
}

/** What the instance has in the places that a condition looks at: `"kind" is "disk"`. */
function testedFacts(condition: SchemaNode, { value }: Instance): string {
  if (!isObject(value)) return '';
  const parts = conjuncts(condition);
  const compared = parts.flatMap(({ properties = new Map() }) => [...properties.keys()]);
  const names = new Set([...compared, ...parts.flatMap(({ required = [] }) => required)]);
  const facts = [...names].map((name) => {
    const member = value.get(name);
    if (member === undefined) return `${quote(name)} is absent`;
    if (!compared.includes(name)) return `${quote(name)} is present`;
    return isScalar(member) ? `${quote(name)} is ${describeValue(member)}` : undefined;
  });
  return facts.length <= 2 && facts.every((fact) => fact !== undefined) ? joinWords(facts, 'and') : '';
}

/** A rule that holds only sometimes puzzles people unless they are told why it holds now. */
function withReason(violations: Violation[], reason: string, instance: Instance): Violation[] {
  if (reason === '') return violations;
  const depth = instance.path.length;
  const isExplained = ({ path, reason: own }: Violation): boolean =>
    own !== undefined ||
    path.length > depth + 1 ||
    (path.length > depth && reason === `${quote(path[depth])} is present`);
  return violations.map((violation) => (isExplained(violation) ? violation : { ...violation, reason }));
}
