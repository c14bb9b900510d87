import { stringify } from '../../formats/json/write.ts';
import type { UnionTag } from '../../schema/tags.ts';
import { toDouble } from '../../value/number.ts';
import { isNumber, isScalar, type Value } from '../../value/value.ts';
import { withoutNull } from '../model/inspect.ts';
import { KINDS, type Kinds } from '../model/kinds.ts';
import type { UnionType } from '../model/types.ts';
import type { Declaration } from '../naming/module.ts';
import { variantWords } from '../naming/placement.ts';
import { Scope } from '../naming/scope.ts';
import { pascalCase } from '../naming/words.ts';
import { distinguishingKey, jsonKindsOf, untaggedVariant } from '../plans/variants.ts';
import type { Printer } from './printer.ts';
import type { TypeScriptModule } from './rules.ts';
import { block, indent, LINE_WIDTH, literalType, memberAccess, propertyKey, stringLiteral } from './syntax.ts';
import { bracketed, inline, ONE_LINE } from './terms.ts';

/** A union as a declaration has it: on its own, or as a choice beside some properties. */
interface GuardedUnion {
  readonly name: string;
  /** The type of the value that the functions take. */
  readonly parameter: string;
  readonly union: UnionType;
  /** What each variant narrows the value to. */
  readonly narrowed: readonly string[];
}

/** Guards tell the variants of a value that already has the union's type. They do not validate. */
export function guardsOf(declaration: Declaration, module: TypeScriptModule, printer: Printer): string[] {
  return subjectsOf(declaration, module, printer).flatMap((subject) => {
    const { name, parameter, union, narrowed } = subject;
    const guards = union.variants.map((variant, index) => {
      const test = testOf(union, index);
      if (test === undefined) return undefined;
      const own = module.nameOf(variant);
      const qualified = `is${name}${own ?? pascalCase(variantWords(union, index))}`;
      const guard = module.scope.claim(...(own ? [`is${own}`] : []), qualified);
      const head = `export function ${guard}(value: ${parameter}): value is ${narrowed[index]}`;
      return { name: guard, text: `${head} ${block([returnStatement(test)])}` };
    });
    const present = guards.filter((guard) => guard !== undefined);
    const texts = present.map(({ text }) => text);
    if (!union.discriminator) return texts;
    const names = present.map((guard) => guard.name);
    return [...texts, matchFunction(module.scope.claim(`match${name}`), subject, union.discriminator, names)];
  });
}

/** A long test has one alternative on each line. */
function returnStatement(test: string): string {
  if (test.length <= LINE_WIDTH) return `return ${test};`;
  const broken = test.replace(/"(?:[^"\\]|\\.)*"| \|\| /g, (piece) => (piece === ' || ' ? ' ||\n' : piece));
  return broken === test ? `return ${test};` : `return (\n${indent(broken)}\n);`;
}

function subjectsOf({ name, type, isAlias }: Declaration, module: TypeScriptModule, printer: Printer): GuardedUnion[] {
  const inner = withoutNull(type);
  if (isAlias || type.refines || (inner !== type && module.nameOf(inner) !== undefined)) return [];
  const parameter = inner === type ? name : `NonNullable<${name}>`;
  if (inner.kind === 'union') {
    return [
      {
        name,
        parameter,
        union: inner,
        narrowed: inner.variants.map((_, index) => inline(printer.variant(inner, index))),
      },
    ];
  }
  if (inner.kind !== 'object') return [];
  return inner.choices.map((union) => {
    const variants = union.variants.map((_, index) => bracketed(printer.variant(union, index, [inner]), ONE_LINE));
    return { name, parameter, union, narrowed: variants.map((text) => `${parameter} & ${text}`) };
  });
}

function matchFunction(name: string, subject: GuardedUnion, { key, values }: UnionTag, guards: string[]): string {
  const labels = new Scope(['__proto__']);
  const cases = values.map(([first]) => labels.claim(typeof first === 'string' ? first : stringify(first)));
  const result = new Scope([subject.name, ...subject.narrowed.flatMap((text) => text.split(/\W+/))]).claim(
    'Result',
    'R',
  );
  const handlers = cases.map(
    (label, index) => `${propertyKey(label)}: (value: ${subject.narrowed[index]}) => ${result};`,
  );
  const message = stringLiteral(`this ${subject.name} has no known ${JSON.stringify(key)}`);
  const body = [
    ...cases.map((label, index) => `if (${guards[index]}(value)) return ${memberAccess('cases', label)}(value);`),
    `throw new TypeError(${message});`,
  ];
  const parameters = [`value: ${subject.parameter},`, `cases: ${block(handlers)},`];
  return `export function ${name}<${result}>(${block(parameters).slice(1, -1)}): ${result} ${block(body)}`;
}

/** An expression that holds for this variant and for no other, if a short one exists. */
function testOf(union: UnionType, index: number): string | undefined {
  const variant = union.variants[index];
  if (union.discriminator) return tagTest(union, union.discriminator, index);
  if (variant.kind === 'enum' && variant.members.every(({ value }) => isScalar(value))) {
    return oneOf(
      'value',
      variant.members.map(({ value }) => value),
    );
  }
  const kinds = jsonKindsOf(variant);
  const sameKind = union.variants.filter(
    (other) => other !== variant && other.kind !== 'enum' && jsonKindsOf(other) & kinds,
  );
  const isAlone = union.variants.every((other) => jsonKindsOf(other) === KINDS.object);
  if (sameKind.length === 0) return kindTest(kinds);
  if (variant.kind !== 'object') return undefined;
  const key = distinguishingKey(variant, sameKind);
  if (key === undefined) return undefined;
  const test = `Object.prototype.hasOwnProperty.call(value, ${stringLiteral(key)})`;
  return isAlone ? test : `${kindTest(KINDS.object)} && ${test}`;
}

/** A value without its tag is the variant that can do without it, if there is just one. */
function tagTest(union: UnionType, { key, values }: UnionTag, index: number): string {
  const tag = memberAccess('value', key);
  const isDefault = untaggedVariant(union) === union.variants[index];
  return `${oneOf(tag, values[index])}${isDefault ? ` || ${tag} === undefined` : ''}`;
}

function oneOf(subject: string, values: readonly Value[]): string {
  const literal = (value: Value): string => (isNumber(value) ? String(toDouble(value)) : literalType(value));
  return values.map((value) => `${subject} === ${literal(value)}`).join(' || ');
}

function kindTest(kinds: Kinds): string {
  const tests = (['string', 'number', 'boolean'] as const)
    .filter((name) => kinds & KINDS[name])
    .map((name) => `typeof value === "${name}"`);
  if (kinds & KINDS.array) tests.push('Array.isArray(value)');
  if (kinds & KINDS.object) tests.push('typeof value === "object" && !Array.isArray(value)');
  return tests.join(' || ');
}
