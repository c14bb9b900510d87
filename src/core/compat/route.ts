import type { SchemaNode } from '../schema/node.ts';
import { dereference, schemaForIndex } from '../schema/walk.ts';
import { appliedTo } from '../solver/logic/keys.ts';
import type { Term } from '../solver/logic/term.ts';
import type { Application, Rule } from '../solver/logic/translate.ts';
import type { Path } from '../value/pointer.ts';
import { isArray, isObject, type Value } from '../value/value.ts';
import type { Comparer } from './comparer.ts';
import type { Place } from './places.ts';

/** The way from the root of a document down to a schema on the rejecting side. Each step is a rule that is broken. */
export interface Route {
  readonly previous: Route | undefined;
  /** The rule that applies the schema, or the union that it is a branch of. */
  readonly rule: Rule;
  /** What holds before this step, given what holds after it. */
  readonly wrap: (inner: Term) => Term;
}

/** One way of breaking a rule of the rejecting side. */
export interface Breach {
  readonly route: Route | undefined;
  readonly place: Place;
  readonly rule: Rule;
  /** What holds of the value at the end of the route. */
  readonly term: Term;
  /** For a union, the branch of the accepting side that it has no successor to. */
  readonly former?: SchemaNode;
}

/** A term about the whole document, from one about the value at the end of the route. */
export function fromRoot(route: Route | undefined, inner: Term): Term {
  return route ? fromRoot(route.previous, route.wrap(inner)) : inner;
}

const INTO_MEMBERS = new Set(['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties']);
const INTO_ITEMS = new Set(['prefixItems', 'items', 'unevaluatedItems']);

/** Whether the rule applies a schema that has rules of its own to blame. */
export function leadsFurther(rule: Rule): rule is Rule & { readonly applies: Application } {
  return rule.applies !== undefined && !dereference(rule.applies.schema).never;
}

export function movesInside({ source }: Rule): boolean {
  return INTO_MEMBERS.has(source.keyword) || INTO_ITEMS.has(source.keyword);
}

/** The one key or index that a rule is about, if there is just one. */
function fixedKey({ source, key, term }: Rule): string | undefined {
  if (term.kind === 'item') return String(term.index);
  return source.keyword === 'patternProperties' ? undefined : key;
}

/** Where the accepting side stands after the step that a rule takes. */
export function placeAfter(place: Place, rule: Rule): Place {
  if (!movesInside(rule)) return place;
  const key = fixedKey(rule);
  if (INTO_ITEMS.has(rule.source.keyword)) return place.item(key === undefined ? Infinity : Number(key));
  return key === undefined ? place.otherMembers() : place.member(key);
}

/** The path of a route, with `*` for any item or member. */
export function pathOf(route: Route | undefined): Path {
  if (!route) return [];
  return [...pathOf(route.previous), ...(movesInside(route.rule) ? [fixedKey(route.rule) ?? '*'] : [])];
}

export interface Located {
  readonly path: Path;
  readonly value: Value;
}

/** Finds the end of the route in a document of which `fromRoot(route, inner)` holds. */
export function locate(comparer: Comparer, route: Route | undefined, inner: Term, document: Value): Located {
  if (!route) return { path: [], value: document };
  const parent = locate(comparer, route.previous, route.wrap(inner), document);
  if (!movesInside(route.rule)) return parent;
  const [key, value] = offender(comparer, route.rule, inner, parent.value);
  return { path: [...parent.path, key], value };
}

/** The member or item, among those that the rule reaches, of which the term holds. */
export function offender(comparer: Comparer, rule: Rule, term: Term, container: Value): readonly [string, Value] {
  const { node } = rule.source;
  const { schema } = rule.applies as Application;
  const entries = isObject(container) || isArray(container) ? [...container.entries()] : [];
  const meeting = entries.filter(([, value]) => comparer.holds(term, value));
  const isReached = ([key]: readonly [string | number, Value]): boolean =>
    typeof key === 'number' ? schemaForIndex(node, key) === schema : appliedTo(node, key).includes(schema);
  // What is left unevaluated is what the search added last.
  const [key, value] =
    meeting.find(([name]) => String(name) === fixedKey(rule)) ?? meeting.find(isReached) ?? meeting[meeting.length - 1];
  return [String(key), value];
}
