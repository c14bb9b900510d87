import { spreadsMembers } from '../../openapi/decode-styles.ts';
import { type Operation, type Parameter, parameterKey } from '../../openapi/model.ts';
import { templateNames } from '../../openapi/router.ts';
import { kindsOf, mayBe } from '../../openapi/value-kinds.ts';
import type { Origin, SchemaNode } from '../../schema/node.ts';
import { conjuncts, isUnconstrained } from '../../schema/walk.ts';

/** The parameters of a request or the headers of a response, by what identifies each on the wire. */
export type ParameterSet = ReadonlyMap<string, WireParameter>;

export interface WireParameter extends Parameter {
  /** For a member of an exploded object: that object's parameter, and the members that must come with this one. */
  readonly owner?: Parameter;
  readonly needs?: readonly string[];
}

/** Header names ignore case, and a path parameter is known by its position. */
export function parameterSet(parameters: readonly Parameter[], { route }: Pick<Operation, 'route'>): ParameterSet {
  const positions = templateNames(route);
  const identity = (parameter: Parameter): string => {
    if (parameter.in === 'querystring') return parameter.in;
    return parameter.in === 'path' ? `path ${positions.indexOf(parameter.name)}` : parameterKey(parameter);
  };
  return new Map(parameters.map((parameter) => [identity(parameter), parameter]));
}

/** Whether the members of the parameter stand in the query, each as if it were a parameter of its own. */
function isSpread(parameter: Parameter): boolean {
  if (parameter.in === 'querystring') return /x-www-form-urlencoded/i.test(parameter.content?.name ?? '');
  const isPairs = (parameter.in === 'query' || parameter.in === 'cookie') && !parameter.content;
  return isPairs && spreadsMembers(parameter) && kindsOf(parameter.schema).types?.size === 1;
}

export interface SpreadSet {
  readonly parameters: ParameterSet;
  /** The exploded objects that say more than which members they have and require. */
  readonly inexact: readonly Parameter[];
}

/**
 * Replaces each exploded object by its members, unless the other version has it as an object too. `?size=3` is the
 * same request whether `size` is a parameter or a member of `page`.
 */
export function spread(own: ParameterSet, other: ParameterSet): SpreadSet {
  const parameters = new Map<string, WireParameter>();
  const inexact: Parameter[] = [];
  for (const [identity, parameter] of own) {
    if (!isSpread(parameter) || mayBe(other.get(identity)?.schema, 'object')) {
      parameters.set(identity, parameter);
      continue;
    }
    const parts = parameter.schema ? conjuncts(parameter.schema) : [];
    const unclaimed = [...other].filter(([key, one]) => one.in === parameter.in && !own.has(key) && !isSpread(one));
    for (const member of membersOf(
      parameter,
      parts,
      unclaimed.map(([, { name }]) => name),
    )) {
      if (!own.has(parameterKey(member)) || parameterKey(member) === identity)
        parameters.set(parameterKey(member), member);
    }
    if (!parts.every(isOnlyMembers)) inexact.push(parameter);
  }
  return { parameters, inexact };
}

function isOnlyMembers(part: SchemaNode): boolean {
  const { ref, allOf, types, properties, required, additionalProperties, ...rest } = part;
  return isUnconstrained(rest);
}

/** An object that is a map also takes `otherNames`. */
function membersOf(owner: Parameter, parts: readonly SchemaNode[], otherNames: readonly string[]): WireParameter[] {
  const needs = [...new Set(parts.flatMap(({ required = [] }) => required))];
  const declared = parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]);
  const rest = parts.flatMap(({ additionalProperties }) => additionalProperties ?? []).filter(({ never }) => !never);
  return Array.from(new Set([...declared, ...needs, ...(rest.length > 0 ? otherNames : [])]), (name) => {
    const own = parts.flatMap(({ properties }) => properties?.get(name) ?? []);
    const schemas = own.length > 0 ? own : rest;
    const origin = schemas.at(0)?.origin ?? owner.origin;
    return {
      name,
      in: owner.in === 'querystring' ? 'query' : owner.in,
      style: owner.in === 'querystring' ? 'form' : owner.style,
      explode: true,
      allowReserved: owner.allowReserved,
      allowEmptyValue: false,
      deprecated: owner.deprecated,
      required: owner.required && needs.includes(name),
      schema: schemas.length > 1 ? { origin, allOf: schemas } : schemas.at(0),
      examples: [],
      origin,
      owner,
      needs: owner.required ? undefined : needs.filter((other) => other !== name),
    };
  });
}

/** The key of each parameter in an object of their values. It is the same in both versions. */
export function keysOf(sets: readonly ParameterSet[]): Map<string, string> {
  const keys = new Map<string, string>();
  const taken = new Set<string>();
  for (const [identity, { name, in: location }] of sets.flatMap((set) => [...set])) {
    if (keys.has(identity)) continue;
    keys.set(identity, taken.has(name) ? `${name} (${location})` : name);
    taken.add(name);
  }
  return keys;
}

/** The schema of an object of the parameters' values. */
export function objectOf(set: ParameterSet, keys: ReadonlyMap<string, string>, owner: Origin): SchemaNode {
  const allOf = Array.from(set, ([identity, parameter]): SchemaNode => {
    const { origin, required, schema = { origin }, needs } = parameter;
    const key = keys.get(identity) as string;
    const others = needs?.map((name) => keys.get(parameterKey({ in: parameter.in, name })) ?? name);
    return {
      origin,
      properties: new Map([[key, schema]]),
      required: required ? [key] : undefined,
      dependentRequired: others?.length ? new Map([[key, others]]) : undefined,
    };
  });
  return { origin: owner, types: ['object'], allOf: allOf.length > 0 ? allOf : undefined };
}
