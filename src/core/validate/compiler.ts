import type { SchemaNode } from '../schema/node.ts';
import { childrenOf, dereference, isUnconstrained, schemasForKey } from '../schema/walk.ts';
import type { Plain } from '../value/plain.ts';
import { has, isInheritedName, type Rule, rulesOf } from './assertions.ts';
import { type Check, Engine, type Fragment, type Test } from './engine.ts';
import { type Passes, unevaluatedIndexes, unevaluatedKeys } from './evaluated.ts';
import { isPlainObject, Projection } from './projection.ts';

/**
 * ajv writes code for every property and branch, and nests it ever deeper. Past this many, a loop over the data's
 * keys or over the branches is as fast, and leaves the unused ones uncompiled.
 */
const MAX_UNROLLED = 24;

/** Hands nodes to ajv one at a time, each when data first reaches it. */
export class Compiler {
  readonly projection = new Projection();
  private readonly engine = new Engine();
  private readonly checks = new Map<SchemaNode, Check>();

  constructor(private readonly assertFormats: boolean | undefined) {}

  readonly passes: Passes = (node, data) => this.checkOf(node).test(data);

  checkOf(node: SchemaNode): Check {
    let check = this.checks.get(node);
    if (!check) {
      const target = dereference(node);
      check = target === node ? this.deferredCheck(node) : this.checkOf(target);
      this.checks.set(node, check);
    }
    return check;
  }

  /** Each assertion of a node, with a test of its own. */
  separateRules(node: SchemaNode): (Rule & Check)[] {
    return this.rulesOf(node).map((rule) => ({ ...rule, test: this.engine.compileLeaf(rule.fragment) }));
  }

  private rulesOf(node: SchemaNode): Rule[] {
    return rulesOf(node, this.projection, this.assertFormats ?? node.assertsFormat === true);
  }

  private deferredCheck(node: SchemaNode): Check {
    const check: Check = {
      test: (data) => {
        const fragment = this.fragmentOf(node);
        check.test = childrenOf(node).length === 0 ? this.engine.compileLeaf(fragment) : this.engine.compile(fragment);
        return check.test(data);
      },
    };
    return check;
  }

  /** A leaf is written out in its parent's code; anything else is a call. */
  private readonly subschema = (child: SchemaNode): Fragment | boolean => {
    const node = dereference(child);
    if (node.never || isUnconstrained(node)) return !node.never;
    return childrenOf(node).length === 0 ? this.fragmentOf(node) : { checks: [this.checkOf(node)] };
  };

  private fragmentOf(node: SchemaNode): Fragment {
    const parts = [
      ...this.rulesOf(node).map(({ fragment }) => fragment),
      ...this.logicParts(node),
      ...this.objectParts(node),
      ...this.arrayParts(node),
    ];
    const checks = parts.flatMap((part) => part.checks ?? []);
    return Object.assign({}, ...parts, checks.length > 0 ? { checks } : {});
  }

  private *logicParts(node: SchemaNode): Generator<Fragment> {
    const { passes, subschema } = this;
    if (node.ref) yield { checks: [this.checkOf(node.ref)] };
    for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) {
      const branches = node[keyword];
      if (!branches) continue;
      if (branches.length <= MAX_UNROLLED) yield { [keyword]: branches.map(subschema) };
      else if (keyword === 'allOf') yield replaced((data) => branches.every((branch) => passes(branch, data)));
      else if (keyword === 'anyOf') yield replaced((data) => branches.some((branch) => passes(branch, data)));
      else yield replaced((data) => branches.filter((branch) => passes(branch, data)).length === 1);
    }
    if (node.not) yield { not: subschema(node.not) };
    if (node.if && (node.ifTrue || node.ifFalse)) {
      const branches = Object.entries({ if: node.if, ifTrue: node.ifTrue, else: node.ifFalse });
      for (const [name, branch] of branches)
        if (branch) yield { [name === 'ifTrue' ? 'then' : name]: subschema(branch) };
    }
  }

  private *objectParts(node: SchemaNode): Generator<Fragment> {
    const { passes, subschema } = this;
    const {
      properties = new Map<string, SchemaNode>(),
      patternProperties,
      dependentSchemas,
      unevaluatedProperties,
    } = node;
    if (suitsAjv(properties) && (patternProperties?.length ?? 0) <= MAX_UNROLLED) {
      if (properties.size > 0) yield { properties: this.subschemas(properties) };
      const patterns = patternProperties?.map(({ pattern, schema }) => [this.engine.nameOf(pattern), schema] as const);
      if (patterns) yield { patternProperties: this.subschemas(patterns) };
      if (node.additionalProperties) yield { additionalProperties: subschema(node.additionalProperties) };
    } else yield replaced((data) => this.membersPass(node, data));
    if (node.propertyNames) yield { propertyNames: subschema(node.propertyNames) };
    if (dependentSchemas && suitsAjv(dependentSchemas)) yield { dependentSchemas: this.subschemas(dependentSchemas) };
    else if (dependentSchemas) {
      const entries = [...dependentSchemas];
      yield replaced((data) => entries.every(([key, schema]) => !has(data, key) || passes(schema, data)));
    }
    if (!unevaluatedProperties) return;
    yield replaced(
      (data) =>
        !isPlainObject(data) ||
        unevaluatedKeys(node, data, passes).every((key) => passes(unevaluatedProperties, data[key])),
    );
  }

  private membersPass(node: SchemaNode, data: Plain): boolean {
    if (!isPlainObject(data)) return true;
    for (const key of Object.keys(data)) {
      for (const schema of schemasForKey(node, key)) if (!this.passes(schema, data[key])) return false;
    }
    return true;
  }

  private *arrayParts(node: SchemaNode): Generator<Fragment> {
    const { passes, subschema } = this;
    const { contains, minContains = 1, maxContains = Infinity, unevaluatedItems } = node;
    if (node.prefixItems?.length) yield { prefixItems: node.prefixItems.map(subschema) };
    if (node.items) yield { items: subschema(node.items) };
    // ajv skips `contains` when the array is shorter than the tuple beside it.
    if (contains) {
      yield replaced((data) => {
        if (!Array.isArray(data)) return true;
        const found = data.filter((item) => passes(contains, item)).length;
        return found >= minContains && found <= maxContains;
      });
    }
    if (!unevaluatedItems) return;
    yield replaced(
      (data) =>
        !Array.isArray(data) ||
        unevaluatedIndexes(node, data, passes).every((at) => passes(unevaluatedItems, data[at])),
    );
  }

  private subschemas(named: Iterable<readonly [string, SchemaNode]>): Record<string, Fragment | boolean> {
    return Object.fromEntries(Array.from(named, ([name, schema]) => [name, this.subschema(schema)]));
  }
}

function replaced(test: Test): Fragment {
  return { checks: [{ test }] };
}

function suitsAjv(named: ReadonlyMap<string, SchemaNode>): boolean {
  return named.size <= MAX_UNROLLED && ![...named.keys()].some(isInheritedName);
}
