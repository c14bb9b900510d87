import { shorten } from '../diagnostics/words.ts';
import { stringify } from '../formats/json/write.ts';
import { locationOf } from '../schema/location.ts';
import type { SchemaNode, SchemaType } from '../schema/node.ts';
import { childrenOf, conjuncts, inPlaceChildren, isBareRef, isUnconstrained, memberChildren } from '../schema/walk.ts';
import { explainUnsolved } from '../solver/explain.ts';
import { Logic } from '../solver/logic/translate.ts';
import type { Outcome } from '../solver/outcome.ts';
import { Solver } from '../solver/solver.ts';
import { allowsNothing } from '../validate/describe-schema.ts';
import { Reading } from '../validate/readings.ts';
import type { LintContext } from './context.ts';
import { ForbiddenProperties } from './forbidden.ts';

/** The effort for one question. It is counted in steps, so the answers are the same on every machine. */
const STEPS = 20_000;
/** The effort for all pairs of branches of one union. */
const STEPS_PER_UNION = 400_000;

const RANGES = [
  ['number', ['minimum', 'exclusiveMinimum'], ['maximum', 'exclusiveMaximum']],
  ['string', ['minLength'], ['maxLength']],
  ['array', ['minItems'], ['maxItems']],
  ['object', ['minProperties'], ['maxProperties']],
] as const;

/** The rules that ask the solver whether some value exists. */
export class LogicChecker {
  private readonly solver: Solver;
  private readonly asMeant = new Reading({ discriminator: true });
  private readonly forbidden: ForbiddenProperties;

  constructor(private readonly context: LintContext) {
    this.solver = new Solver(new Logic(), context.progress);
    this.forbidden = new ForbiddenProperties(context);
  }

  check(node: SchemaNode): void {
    if (isBareRef(node)) return;
    const { context } = this;
    if (!this.forbidden.check(node) && context.isEnabled('unsatisfiable')) this.checkSatisfiable(node);
    if (node.oneOf && context.isEnabled('overlapping-one-of')) this.checkOverlap(node, node.oneOf);
  }

  private solve(...nodes: SchemaNode[]): Outcome {
    const { logic } = this.solver;
    return this.solver.solve(logic.all(nodes.map(logic.schema)), STEPS);
  }

  private checkSatisfiable(written: SchemaNode): void {
    if (isUnconstrained({ ...written, types: undefined }) || conjuncts(written).some(allowsNothing)) return;
    const node = withImpliedType(written);
    const outcome = this.solve(node);
    if (outcome.kind === 'found') return;
    if (outcome.kind === 'unknown') {
      this.context.undecided('unsatisfiable', locationOf(written));
      return;
    }
    if (this.inheritsFault(written)) return;
    // Branches that only a discriminator tells apart are reported as overlapping.
    if (node.origin.file.dialect.openapi && this.solve(this.asMeant.of(node)).kind !== 'impossible') return;
    const isAmbiguous =
      node.oneOf && !node.anyOf && this.solve({ ...node, oneOf: undefined, anyOf: node.oneOf }).kind === 'found';
    const message = isAmbiguous
      ? 'no value can meet "oneOf": whatever matches one of its branches matches another too'
      : explainUnsolved(outcome, node).message;
    this.context.report({
      rule: 'unsatisfiable',
      location: locationOf(written),
      message: node === written ? message : message.replace('no value', `no ${node.types?.[0]}`),
      remedy: isAmbiguous
        ? 'give each branch a required property or a "const" of its own, or use "anyOf"'
        : 'loosen one of these keywords, or write false if nothing is to be valid',
    });
  }

  /** Whether a schema further in has the fault, and so the finding. In a cycle of such schemas, each has it. */
  private inheritsFault(node: SchemaNode): boolean {
    const isImpossible = (child: SchemaNode): boolean =>
      child !== node.not && child !== node.if && this.solve(child).kind === 'impossible';
    const isFaulty = (child: SchemaNode): boolean =>
      isImpossible(child) && !conjuncts(child).some(allowsNothing) && !this.leadsTo(child, node);
    const branches = node.anyOf ?? node.oneOf;
    return (
      (branches?.every(isImpossible) ?? false) || [...inPlaceChildren(node), ...memberChildren(node)].some(isFaulty)
    );
  }

  private leadsTo(start: SchemaNode, goal: SchemaNode): boolean {
    const found = new Set([start]);
    for (const node of found) {
      for (const child of childrenOf(node)) if (this.solve(child).kind === 'impossible') found.add(child);
    }
    return found.has(goal);
  }

  private checkOverlap(union: SchemaNode, branches: readonly SchemaNode[]): void {
    // Beside `properties`, branches that only require keys say "this key or that, but not both".
    const onlyRequires = (branch: SchemaNode): boolean =>
      isUnconstrained({ ...branch, required: undefined, types: undefined }) && !!branch.required;
    if (union.properties && branches.every(onlyRequires)) return;
    const rest: SchemaNode = {
      ...union,
      oneOf: undefined,
      unevaluatedProperties: undefined,
      unevaluatedItems: undefined,
    };
    const object: SchemaNode = { origin: union.origin, types: ['object'] };
    const describesObject = (branch: SchemaNode): boolean =>
      conjuncts(branch).some(({ properties, required }) => properties ?? required);
    const limit = this.solver.spent + STEPS_PER_UNION;
    let isUndecided = false;
    for (const [second, b] of branches.entries()) {
      for (const [first, a] of branches.slice(0, second).entries()) {
        // Two branches that leave out `type: object` would otherwise both match any string.
        const outcome =
          this.solver.spent > limit
            ? undefined
            : this.solve(rest, a, b, ...([a, b].every(describesObject) ? [object] : []));
        isUndecided ||= outcome === undefined || outcome.kind === 'unknown';
        if (outcome?.kind !== 'found') continue;
        this.context.report({
          rule: 'overlapping-one-of',
          location: locationOf(union).child('oneOf') ?? locationOf(union),
          message: `${shorten(stringify(outcome.value), 200)} matches both ${nameOf(a, first)} and ${nameOf(b, second)}, so "oneOf" rejects it`,
          remedy:
            'use "anyOf" if such a value is fine, or give each branch a required property or a "const" of its own',
        });
        return;
      }
    }
    if (isUndecided) this.context.undecided('overlapping-one-of', locationOf(union));
  }
}

function nameOf(branch: SchemaNode, index: number): string {
  const name = branch.ref?.origin.path.at(-1) ?? branch.title;
  return name === undefined ? `branch ${index}` : `branch ${index} (${name})`;
}

/** A range with two ends and no `type` is about one type all the same, though values of others would pass. */
function withImpliedType(node: SchemaNode): SchemaNode {
  const has = (keywords: readonly (keyof SchemaNode)[]): boolean =>
    keywords.some((keyword) => node[keyword] !== undefined);
  const types: SchemaType[] = RANGES.filter(([, least, most]) => has(least) && has(most)).map(([type]) => type);
  const isPlain = !node.types && !node.enum && node.const === undefined && inPlaceChildren(node).length === 0;
  return isPlain && types.length === 1 ? { ...node, types } : node;
}
