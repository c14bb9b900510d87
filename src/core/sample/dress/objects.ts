import type { SchemaNode } from '../../schema/node.ts';
import { conjuncts, dereference, isUnconstrained, reachable } from '../../schema/walk.ts';
import { appliedTo } from '../../solver/logic/keys.ts';
import { STRING, type Term } from '../../solver/logic/term.ts';
import { TRUE } from '../../solver/logic/terms.ts';
import { NOUNS } from '../../solver/text/words.ts';
import { isObject, isScalar, type ObjectValue, type Value } from '../../value/value.ts';
import { isLean, repeatsOf, type Spot, spotInside, type Wardrobe } from './spot.ts';

/** Even where room is short, a container gets this much, or it would be an empty shell. */
const LEAST_ROOM = 4;

/** The bare object with plausible members, and with the optional ones that there is room for. */
export function dressObject(wardrobe: Wardrobe, spot: Spot, bare: ObjectValue): ObjectValue {
  return new ObjectDresser(wardrobe, spot, bare).dress();
}

class ObjectDresser {
  private parts: SchemaNode[];
  /** The keys that have had their turn. */
  private readonly visited = new Set<string>();
  /** The members to keep: with their values, or with any where the value is undefined. */
  private readonly pinned = new Map<string, Value | undefined>();

  constructor(
    private readonly wardrobe: Wardrobe,
    private readonly spot: Spot,
    private object: ObjectValue,
  ) {
    this.parts = wardrobe.applied(spot.schemas, object);
  }

  /** A member can bring a conditional part of the schema into force, and with it more properties. */
  dress(): ObjectValue {
    const isFull = !isLean(this.wardrobe, this.spot);
    for (let keys = this.waiting(isFull); keys.length > 0; keys = this.waiting(isFull)) {
      const scalars = keys.filter((key) => this.isScalarMember(key));
      const turn = scalars.length > 0 ? scalars : keys;
      for (const [at, key] of turn.entries()) this.visit(key, keys.length - at);
    }
    if (isFull && !this.wardrobe.style.defaultsOnly && repeatsOf(this.spot) === 0) this.addUnnamed();
    const order = new Set([...this.declared(), ...this.object.keys()]);
    return new Map([...order].filter((key) => this.object.has(key)).map((key) => [key, this.object.get(key) as Value]));
  }

  private declared(): string[] {
    return this.parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]);
  }

  private waiting(isFull: boolean): string[] {
    this.parts = this.wardrobe.applied(this.spot.schemas, this.object);
    const keys = new Set([...this.object.keys(), ...(isFull ? this.declared() : [])]);
    return [...keys].filter((key) => !this.visited.has(key));
  }

  private schemasFor(key: string): SchemaNode[] {
    const schemas = this.parts.flatMap((part) => appliedTo(part, key));
    return schemas.length > 0 ? schemas : this.parts.flatMap((part) => part.unevaluatedProperties ?? []);
  }

  private isScalarMember(key: string): boolean {
    const { wardrobe } = this;
    return isScalar(wardrobe.plain(...this.schemasFor(key).map(wardrobe.logic.schema)) ?? null);
  }

  private get roomLeft(): number {
    return this.spot.room + 1 - this.wardrobe.weightOf(this.object);
  }

  /** The room for one of the members that are still to come. Most leave some unused, so each gets a double share. */
  private shareAmong(rivals: number): number {
    return Math.max((2 * this.roomLeft) / (rivals + 1), Math.min(LEAST_ROOM, this.spot.room - 2));
  }

  private visit(key: string, rivals: number): void {
    const { wardrobe, spot } = this;
    this.visited.add(key);
    if (this.dropIfStale(key)) return;
    const schemas = this.schemasFor(key);
    if (!this.object.has(key) && !this.isWanted(key, schemas)) return;
    const value = wardrobe.valueFor(spotInside(wardrobe, spot, schemas, this.shareAmong(rivals), key));
    const isHollow = wardrobe.style.defaultsOnly && isObject(value) && value.size === 0 && !hasOwnDefault(schemas);
    if (value !== undefined && !isHollow) this.put(key, value);
  }

  /** A key may have been lined up for a conditional part that the members set since then have switched off. */
  private dropIfStale(key: string): boolean {
    const { wardrobe, spot } = this;
    if (!this.parts.some((part) => part.if)) return false;
    this.parts = wardrobe.applied(spot.schemas, this.object);
    if (this.pinned.has(key) || this.parts.some(({ properties }) => properties?.has(key))) return false;
    const without = new Map([...this.object].filter(([name]) => name !== key));
    if (!wardrobe.holds(spot.goal, without)) return false;
    this.object = without;
    return true;
  }

  /** The root shows all its properties; further in, those that there is room for. Recursion stops at the first repeat. */
  private isWanted(key: string, schemas: readonly SchemaNode[]): boolean {
    const { wardrobe, spot } = this;
    const isRepeat = repeatsOf(spot) > 0;
    if (wardrobe.style.defaultsOnly) return !isRepeat && holdsDefault(schemas);
    if (isRepeat && !this.isScalarMember(key)) return false;
    if (this.object.size === 0) return true;
    if (schemas.flatMap(conjuncts).some((part) => part.deprecated)) return false;
    return spot.outer.length === 0 || this.roomLeft > 0;
  }

  /** Sets a member. Where that breaks a rule, the solver completes the object around what has been dressed so far. */
  private put(key: string, value: Value): void {
    const { wardrobe, spot } = this;
    const changed = new Map(this.object).set(key, value);
    if (wardrobe.holds(spot.goal, changed)) {
      this.object = changed;
      this.pinned.set(key, value);
      return;
    }
    // The solver put this member here for its value, and would only add another in its stead.
    if (this.object.has(key) && !this.declared().includes(key)) return;
    const pins = Array.from(this.pinned, ([name, kept]) => this.pin(name, kept));
    for (const kept of this.object.has(key) || wardrobe.style.defaultsOnly ? [value] : [value, undefined]) {
      const completed = wardrobe.plain(...pins, this.pin(key, kept), spot.goal);
      if (!isObject(completed)) continue;
      this.object = completed;
      this.pinned.set(key, kept);
      this.parts = wardrobe.applied(spot.schemas, completed);
      return;
    }
  }

  private pin(key: string, value: Value | undefined): Term {
    const { logic } = this.wardrobe;
    return logic.all([logic.objectWith(key), value === undefined ? TRUE : logic.member(key, logic.among([value]))]);
  }

  /** Members under `patternProperties` and `additionalProperties`. */
  private addUnnamed(): void {
    const { logic, style, random } = this.wardrobe;
    const isMap = this.declared().length === 0;
    const says = (schema: SchemaNode): boolean => isMap || !isUnconstrained(dereference(schema));
    const patterns = this.parts.flatMap(({ patternProperties = [] }) => patternProperties);
    const names = patterns
      .filter(({ schema }) => says(schema))
      .map(({ pattern }) => ({ origin: this.parts[0].origin, pattern }));
    for (const name of names) this.addEntry([name]);
    const rest = this.parts.flatMap((part) => part.additionalProperties ?? part.unevaluatedProperties ?? []);
    if (rest.some(({ never }) => never)) return;
    const hasNameRule = this.parts.some((part) => part.propertyNames);
    if (!style.extraProperties && !rest.some(says) && !(isMap && hasNameRule)) return;
    const unmatched = logic.not(logic.any(patterns.map(({ pattern }) => logic.pattern(pattern))));
    const wanted = isMap ? random.between(1, 2) - this.object.size : 1;
    for (let added = 0; added < Math.max(wanted, Number(style.extraProperties)); added++) this.addEntry([], unmatched);
  }

  private addEntry(nameSchemas: readonly SchemaNode[], ...demands: Term[]): void {
    const { wardrobe } = this;
    const { logic } = wardrobe;
    if (this.roomLeft < 1 && this.object.size > 0 && !wardrobe.style.extraProperties) return;
    const schemas = [...nameSchemas, ...this.parts.flatMap((part) => part.propertyNames ?? [])];
    const taken = logic.among([...this.declared(), ...this.object.keys()]);
    const goal = logic.all([...schemas.map(logic.schema), logic.types(STRING), logic.not(taken), ...demands]);
    const word = wardrobe.random.pick(NOUNS);
    const key =
      schemas.length === 0 && wardrobe.holds(goal, word)
        ? word
        : wardrobe.valueFor({ ...this.spot, schemas, goal, names: ['key'] });
    if (typeof key !== 'string') return;
    const value = wardrobe.valueFor(spotInside(wardrobe, this.spot, this.schemasFor(key), this.shareAmong(3)));
    if (value !== undefined) this.put(key, value);
  }
}

function hasOwnDefault(schemas: readonly SchemaNode[]): boolean {
  return schemas.flatMap(conjuncts).some((part) => part.default !== undefined);
}

/** Whether there is a default here or in a property, at any depth. */
function holdsDefault(schemas: readonly SchemaNode[]): boolean {
  const inner = (node: SchemaNode): SchemaNode[] => [...conjuncts(node), ...(node.properties?.values() ?? [])];
  return reachable(schemas, inner).some((part) => part.default !== undefined);
}
