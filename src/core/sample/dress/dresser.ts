import type { SchemaNode } from '../../schema/node.ts';
import { conjuncts, inPlaceChildren, reachable } from '../../schema/walk.ts';
import {
  ARRAY,
  BOOLEAN,
  NULL,
  NUMBER,
  OBJECT,
  STRING,
  type Term,
  TYPE_BITS,
  type Types,
} from '../../solver/logic/term.ts';
import type { Logic } from '../../solver/logic/translate.ts';
import type { Random } from '../../solver/random.ts';
import type { Solver } from '../../solver/solver.ts';
import { isArray, isNumber, isObject, isScalar, type Value } from '../../value/value.ts';
import { dressArray } from './arrays.ts';
import { dressNumber } from './numbers.ts';
import { dressObject } from './objects.ts';
import { repeatsOf, type Spot, type Style, type Wardrobe } from './spot.ts';
import { dressString } from './strings.ts';

export type { Style };

/** About the most values in a sample, beyond those that it must have. */
const ROOM = 300;
/** How far below the limit on nesting the required values are still dressed. */
const REQUIRED_DEPTH = 20;
/** The effort for one optional touch, and for all those of a sample. */
const STEPS = { each: 100_000, all: 3_000_000, afterwards: 1000 };

const TELLING_KEYWORDS: readonly (readonly [Types, readonly (keyof SchemaNode)[]])[] = [
  [OBJECT, ['properties', 'patternProperties', 'additionalProperties', 'required']],
  [ARRAY, ['items', 'prefixItems', 'contains', 'minItems']],
  [STRING, ['pattern', 'minLength', 'maxLength']],
  [NUMBER, ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
];

/**
 * Turns the solver's bare values into ones that look like real data. Every touch is tested against the goal and
 * dropped if it fails, so nothing here has to understand how constraints interact.
 */
export class Dresser implements Wardrobe {
  readonly logic: Logic;
  readonly style: Style;
  private readonly spentBefore: number;

  constructor(
    private readonly solver: Solver,
    readonly random: Random,
    style: Partial<Style>,
  ) {
    this.logic = solver.logic;
    this.spentBefore = solver.spent;
    this.style = {
      maxNesting: style.maxNesting ?? 10,
      requiredOnly: style.requiredOnly ?? false,
      defaultsOnly: style.defaultsOnly ?? false,
      extraProperties: style.extraProperties ?? false,
      definitionPointers: style.definitionPointers ?? ['/definitions', '/$defs', '/components/schemas'],
    };
  }

  dress(node: SchemaNode): Value | undefined {
    const goal = this.logic.schema(node);
    return this.valueFor({ schemas: [node], goal, identity: goal, names: [], outer: [], room: ROOM });
  }

  holds(term: Term, value: Value): boolean {
    return this.solver.judge.holds(term, value);
  }

  weightOf(value: Value): number {
    return this.solver.weightOf(value);
  }

  plain(...terms: Term[]): Value | undefined {
    const steps = this.solver.spent - this.spentBefore < STEPS.all ? STEPS.each : STEPS.afterwards;
    const outcome = this.solver.solve(this.logic.all(terms), steps);
    return outcome.kind === 'found' ? outcome.value : undefined;
  }

  applied(schemas: readonly SchemaNode[], value: Value): SchemaNode[] {
    const passes = (node: SchemaNode): boolean => this.holds(this.logic.schema(node), value);
    return reachable(schemas, (node) => {
      const dependent = [...(node.dependentSchemas ?? [])].filter(([key]) => isObject(value) && value.has(key));
      const branches = [node.anyOf, node.oneOf].map(
        (union) => union?.find((one) => schemas.includes(one)) ?? union?.find(passes),
      );
      const conditional = node.if && (passes(node.if) ? node.ifTrue : node.ifFalse);
      const parts = [node.ref, ...(node.allOf ?? []), ...branches, conditional, ...dependent.map(([, part]) => part)];
      return parts.filter((part) => part !== undefined);
    });
  }

  valueFor(given: Spot): Value | undefined {
    const offered = this.offered(given);
    if (offered !== undefined) return offered;
    const bare = this.plain(given.goal);
    if (bare === undefined) return undefined;
    // What is required of a recursive schema can go on choosing the recursive branch; the bare value never does.
    const isTooDeep = given.outer.length > this.style.maxNesting + REQUIRED_DEPTH;
    if (isTooDeep || repeatsOf(given) > 2) {
      return isScalar(bare) ? this.dressed(given, bare) : bare;
    }
    const spot = this.withBranches(given);
    const chosen = spot.schemas.length > given.schemas.length ? this.offered(spot) : undefined;
    return chosen !== undefined ? chosen : this.invented(spot);
  }

  /** A valid example or default of the author's. */
  private offered({ schemas, goal }: Spot): Value | undefined {
    const { requiredOnly, defaultsOnly } = this.style;
    const parts = schemas.flatMap(conjuncts);
    const fits = (value: Value | undefined): value is Value => {
      if (value === undefined || !this.holds(goal, value)) return false;
      if (!isObject(value)) return !(requiredOnly && isArray(value) && value.some(isObject));
      return !requiredOnly && (value.size > 0 || !declaresProperties(schemas));
    };
    const examples = parts.map((part) => part.examples?.filter(fits) ?? []).find(({ length }) => length > 0);
    const fallback = parts.map((part) => part.default).find(fits);
    return examples && !(defaultsOnly && (fallback !== undefined || examples.some(isObject)))
      ? this.random.pick(examples)
      : fallback;
  }

  /** Settles each union on one branch that can be met. */
  private withBranches(spot: Spot): Spot {
    const schemas = [...spot.schemas];
    let { goal } = spot;
    const parts = new Set(schemas.flatMap(conjuncts));
    for (const part of parts) {
      for (const union of [part.anyOf, part.oneOf]) {
        const branch = union && this.chooseBranch(union, goal, spot);
        if (!branch) continue;
        schemas.push(branch);
        goal = this.logic.all([goal, this.logic.schema(branch)]);
        for (const inner of conjuncts(branch)) parts.add(inner);
      }
    }
    return { ...spot, schemas, goal };
  }

  /** Null is the last resort. At the root an object comes first, and where room is short a scalar does. */
  private chooseBranch(union: readonly SchemaNode[], goal: Term, spot: Spot): SchemaNode | undefined {
    const { logic, style } = this;
    const isCramped = spot.room < 1 || spot.outer.length >= style.maxNesting || repeatsOf(spot) > 0;
    const branches = style.defaultsOnly ? union : this.random.shuffled(union);
    const find = (types: Types, among = branches): SchemaNode | undefined =>
      among.find((branch) => this.plain(goal, logic.schema(branch), logic.types(types)) !== undefined);
    const isRoot = spot.outer.length === 0;
    return (
      (isRoot
        ? find(
            OBJECT,
            branches.filter((branch) => declaresProperties([branch])),
          )
        : undefined) ??
      (isCramped && !isRoot ? find(STRING | NUMBER | BOOLEAN) : undefined) ??
      find(STRING | NUMBER | BOOLEAN | ARRAY | OBJECT) ??
      find(NULL)
    );
  }

  private invented(spot: Spot): Value | undefined {
    const parts = spot.schemas.flatMap(conjuncts);
    const listed = parts.find((part) => part.enum)?.enum?.filter((value) => this.holds(spot.goal, value)) ?? [];
    if (listed.length > 0)
      return this.random.pick(listed.length > 1 ? listed.filter((one) => one !== null) : listed) ?? null;
    for (const type of this.likelyTypes(parts)) {
      const bare = this.plain(spot.goal, this.logic.types(type));
      if (bare !== undefined) return this.dressed(spot, bare);
    }
    return this.plain(spot.goal);
  }

  private likelyTypes(parts: readonly SchemaNode[]): Types[] {
    const told = TELLING_KEYWORDS.filter(([, keywords]) =>
      parts.some((part) => keywords.some((keyword) => part[keyword] !== undefined)),
    );
    const named = parts
      .flatMap(({ types = [] }) => types.map((name) => TYPE_BITS[name]))
      .filter((type) => type !== NULL);
    const conditional = declaresProperties(parts) ? [OBJECT] : [];
    return [...new Set([...told.map(([type]) => type), ...this.random.shuffled(named), ...conditional, STRING])];
  }

  private dressed(spot: Spot, bare: Value): Value {
    if (isObject(bare)) return dressObject(this, spot, bare);
    if (isArray(bare)) return dressArray(this, spot, bare);
    if (typeof bare === 'string') return dressString(this, this.solver.judge.patterns, spot, bare);
    if (isNumber(bare)) return dressNumber(this, spot, bare);
    const flag = this.random.between(0, 1) === 1;
    return this.holds(spot.goal, flag) ? flag : bare;
  }
}

function declaresProperties(schemas: readonly SchemaNode[]): boolean {
  return reachable(schemas, inPlaceChildren).some(({ properties }) => properties !== undefined && properties.size > 0);
}
