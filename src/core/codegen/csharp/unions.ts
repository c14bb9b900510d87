import { indented, paragraphs } from '../layout.ts';
import { Scope } from '../naming/scope.ts';
import type { Binding, BoundUnion, BoundVariant, VariantCandidate } from '../plans/bindings/binding.ts';
import { describeKinds, describeTags } from '../plans/bindings/unions.ts';
import { memberName } from './names.ts';
import { block, call, docComment, FROM_JSON, literal, summary, TO_JSON } from './syntax.ts';
import { baseOf, isLossy, TypeNames } from './types.ts';

const TESTS = {
  string: 'json.Type == JTokenType.String',
  number: 'JsonDecoders.IsNumber(json)',
  boolean: 'json.Type == JTokenType.Boolean',
  array: 'json is JArray',
  object: 'json is JObject',
};

/** The nested class for each variant that cannot derive from the union. */
export function holdersOf(union: BoundUnion): Map<BoundVariant, string> {
  const base = baseOf(union);
  const scope = new Scope(base ? allHolders(base) : []);
  const held = union.variants.filter(
    ({ binding }) => binding.kind !== 'declared' || baseOf(binding.declared) !== union,
  );
  return new Map(
    held.map((variant) => [variant, scope.claim(union.module.scope.free(memberName([...variant.words, 'value'])))]),
  );
}

export function allHolders(union: BoundUnion | undefined): string[] {
  return union ? [...holdersOf(union).values(), ...allHolders(baseOf(union))] : [];
}

/** A class with one property, `Value`, which is all of its JSON. */
export function valueClass(name: string, base: string, value: Binding, types: TypeNames): string {
  const [type, keepsSource] = [types.typeOf(value), isLossy(value)];
  const created = `new ${name}(${types.decoderOf(value)}(json, path))${keepsSource ? ' { SourceJson = json }' : ''}`;
  return block(`public sealed class ${name} : ${base}`, [
    paragraphs([
      block(`${summary(['Holds a value.'])}public ${name}(${type} value)`, ['Value = value;']),
      `${summary(['All of its JSON.'])}public ${type} Value { get; set; }`,
      `${FROM_JSON}public static ${base === 'JsonModel' ? '' : 'new '}${name} FromJson(JToken json, string path)\n${indented([`=> ${created};`])}`,
      `${TO_JSON} => JsonEncoder.Encode(Value${keepsSource ? ', SourceJson' : ''});`,
    ]),
  ]);
}

/** An abstract class that only its variants derive from, as its constructor is internal. */
export function unionClass(union: BoundUnion): string {
  const { name, notes, module } = union;
  const types = new TypeNames(module);
  const holders = holdersOf(union);
  const decoderOf = (variant: BoundVariant): string =>
    holders.has(variant) ? `${holders.get(variant)}.FromJson` : types.decoderOf(variant.binding);
  const picked = (test: string, candidates: readonly VariantCandidate[]): string =>
    candidates.length === 1
      ? `if (${test}) return ${decoderOf(candidates[0].variant)}(json, path);`
      : block(`if (${test})`, [
          `var variants = new JsonVariants<${name}>(json, path);`,
          ...candidates.map(
            ({ variant, keys }) => `${call('variants.Add', [decoderOf(variant), ...keys.map(literal)])};`,
          ),
          'return variants.Pick();',
        ]);
  const untagged = [
    ...union.byKind.map(({ kind, candidates }) => picked(TESTS[kind], candidates)),
    `throw JsonDecoders.Mismatch(json, path, ${literal(describeKinds(union))});`,
  ];
  const base = baseOf(union);
  const body = paragraphs([
    `internal ${name}() { }`,
    block(
      `${FROM_JSON}public static ${base ? 'new ' : ''}${name} FromJson(JToken json, string path)`,
      withTags(union, untagged, decoderOf),
    ),
    ...Array.from(
      holders,
      ([{ binding }, holder]) => summary([`A variant of ${name}.`]) + valueClass(holder, name, binding, types),
    ),
  ]);
  return docComment(notes, name) + block(`public abstract class ${name} : ${base?.name ?? 'JsonModel'}`, [body]);
}

function withTags(
  union: BoundUnion,
  untagged: readonly string[],
  decoderOf: (variant: BoundVariant) => string,
): readonly string[] {
  const { tags, byKind } = union;
  if (!tags) return untagged;
  const key = literal(tags.key);
  const refusal = call('JsonDecoders.Mismatch', [
    `json[${key}]`,
    `JsonDecoders.PathTo(${key}, path)`,
    literal(describeTags(union)),
  ]);
  const dispatch = block(`switch (JsonMembers.OfObject(json, path).Required(${key}, JsonDecoders.String))`, [
    ...tags.cases.flatMap(({ values, variant }) => [
      ...values.map((value) => `case ${literal(value)}:`),
      ...indented([`return ${decoderOf(variant)}(json, path);`]),
    ]),
    'default:',
    ...indented([tags.fallback ? `return ${decoderOf(tags.fallback)}(json, path);` : `throw ${refusal};`]),
  ]);
  return byKind.length === 0 ? [dispatch] : [block(`if ((json as JObject)?[${key}] != null)`, [dispatch]), ...untagged];
}
