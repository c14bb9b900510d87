import { paragraphs } from '../layout.ts';
import {
  type Binding,
  type BoundUnion,
  type JsonKind,
  subtypeOf,
  type VariantCandidate,
} from '../plans/bindings/binding.ts';
import { describeKinds, describeTags } from '../plans/bindings/unions.ts';
import { wrapperClass } from './classes.ts';
import { formOf, type PythonFile } from './file.ts';
import { bracketed, call, docstringOf, fromJson, literal, suite, toJson } from './syntax.ts';

const TESTS: Readonly<Record<JsonKind, string>> = {
  string: 'isinstance(value, str)',
  number: '_is_number(value)',
  boolean: 'isinstance(value, bool)',
  array: 'isinstance(value, list)',
  object: 'isinstance(value, dict)',
};

export function unionDeclaration(union: BoundUnion, file: PythonFile): string {
  const { name, notes } = union;
  const form = formOf(union);
  const binding = { kind: 'declared', declared: union } as const;
  const type = typeOfVariants(union, file);
  const cast = (value: string, needsCast: boolean): string =>
    needsCast ? call('cast', [literal(name), value]) : value;
  if (form === 'wrapper')
    return wrapperClass(
      union,
      type,
      decoding(union, file, (value) => `${name}(${value})`),
    );
  if (form === 'alias') {
    const head = `def ${file.decoderOf(binding)}(value: object, path: str = "") -> ${name}`;
    const alias = [`${name}: TypeAlias = ${literal(type)}`, docstringOf(notes, name)].filter(Boolean).join('\n');
    const body = decoding(union, file, (value, needsCast) =>
      needsCast ? call('cast', [literal(name), value]) : value,
    );
    return `${alias}\n\n\n${suite(head, body)}`;
  }
  const body = decoding(union, file, cast);
  return suite(`class ${name}`, [
    paragraphs([docstringOf(notes, name), fromJson(name, body), toJson('Any', ['raise NotImplementedError'])]),
  ]);
}

/** mypy does not take a `bool` for `Literal[True] | Other` when `Other` holds the `Literal[False]`. */
function typeOfVariants(union: BoundUnion, file: PythonFile): string {
  const types = new Set(union.variants.map((variant) => file.typeOf(variant.binding)));
  const listed = listedValues({ kind: 'declared', declared: union }, new Set());
  if (!listed.includes(true) || !listed.includes(false)) return [...types].join(' | ');
  return ['bool', ...[...types].filter((type) => !/^(?:bool|Literal\[(?:True|False)\])$/.test(type))].join(' | ');
}

function listedValues(binding: Binding, visited: Set<BoundUnion>): readonly unknown[] {
  if (binding.kind === 'listed') return binding.values;
  if (binding.kind !== 'declared' || binding.declared.kind !== 'union' || visited.has(binding.declared)) return [];
  visited.add(binding.declared);
  return binding.declared.variants.flatMap((variant) => listedValues(variant.binding, visited));
}

/** `wrap` makes the result of the function from the expression that decodes a variant. */
function decoding(union: BoundUnion, file: PythonFile, wrap: (value: string, needsCast: boolean) => string): string[] {
  const { tags, byKind } = union;
  const returned = (candidates: readonly VariantCandidate[]): string => {
    const [{ variant }, ...others] = candidates;
    // A union within a base class has subclasses of that class, but is none itself.
    const inner = formOf(union) === 'base' ? subtypeOf(union, variant) : undefined;
    const needsCast = variant.binding.kind === 'listed' || inner?.kind === 'union';
    if (others.length === 0) return `return ${wrap(`${file.decoderOf(variant.binding)}(value, path)`, needsCast)}`;
    const pairs = candidates.map(({ variant, keys }) =>
      bracketed('(', [file.decoderOf(variant.binding), file.keyList(keys)], ')'),
    );
    return `return ${wrap(call('_first_fit', ['value', 'path', ...pairs]), true)}`;
  };
  const untagged = [
    ...byKind.map(({ kind, candidates }) => suite(`if ${TESTS[kind]}`, [returned(candidates)])),
    `raise _mismatch(value, path, ${literal(describeKinds(union))})`,
  ];
  if (!tags) return untagged;
  const key = literal(tags.key);
  const dispatch = [
    `tag = _Members(value, path).required(${key}, _string)`,
    ...tags.cases.map(({ values, variant }) => {
      const test = values.length > 1 ? `in ${bracketed('(', values.map(literal), ')')}` : `== ${literal(values[0])}`;
      return suite(`if tag ${test}`, [returned([{ variant, keys: [] }])]);
    }),
    tags.fallback
      ? returned([{ variant: tags.fallback, keys: [] }])
      : `raise ${call('_mismatch', ['tag', `_path_to(${key}, path)`, literal(describeTags(union))])}`,
  ];
  return byKind.length === 0
    ? dispatch
    : [suite(`if isinstance(value, dict) and ${key} in value`, dispatch), ...untagged];
}
