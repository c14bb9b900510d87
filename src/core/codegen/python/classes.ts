import { paragraphs } from '../layout.ts';
import { Scope } from '../naming/scope.ts';
import {
  type BoundEnum,
  type BoundField,
  type BoundRecord,
  type BoundUnion,
  type Declared,
  holdsNull,
  innermost,
} from '../plans/bindings/binding.ts';
import { describeGroup, describeRest, type MemberNames, nameConstants, nameMembers } from '../plans/bindings/names.ts';
import { formOf, type PythonFile } from './file.ts';
import { constantName, snakeCase } from './names.ts';
import { call, docstring, docstringOf, fromJson, literal, suite, toJson } from './syntax.ts';

interface Attribute {
  readonly declaration: string;
  readonly docstring: string;
  /** The argument that takes it from `members`. */
  readonly read: string;
  /** The statement that adds it to `result`. */
  readonly write: string;
}

export function dataclass(record: BoundRecord, file: PythonFile): string {
  const { name, notes, isTuple, constants, alternatives, rest, module } = record;
  // In a script without case, a field can have the name of a class, and would hide it.
  const names = nameMembers(record, new Scope(), (words) => {
    const preferred = snakeCase(words);
    return module.scope.has(preferred) && /[^ -~]/.test(preferred) ? `${preferred}_value` : preferred;
  });
  const attributes = [
    ...constants.map(
      ({ key, value, notes }, index): Attribute => ({
        declaration: `${names.constants[index]}: Literal[${literal(value)}] = ${literal(value)}`,
        docstring: docstringOf(notes, key),
        read: `${names.constants[index]}=members.required(${literal(key)}, _one_of(${literal(value)}))`,
        write: `result[${literal(key)}] = self.${names.constants[index]}`,
      }),
    ),
    ...record.fields.map((field, index) => fieldAttribute(field, names.fields[index], isTuple, file)),
    ...otherAttributes(record, names, file),
  ];
  const creation = call(
    name,
    attributes.map(({ read }) => read),
  );
  const result = isTuple ? 'list[Any]' : 'dict[str, Any]';
  const bases = basesOf(record).map((base) => base.name);
  return suite(
    `@dataclasses.dataclass(kw_only=True)\nclass ${name}${bases.length > 0 ? `(${bases.join(', ')})` : ''}`,
    [
      paragraphs([
        docstringOf(notes, name),
        attributes.flatMap(({ declaration, docstring }) => [declaration, ...(docstring ? [docstring] : [])]).join('\n'),
        fromJson(name, [
          `members = ${isTuple ? '_items' : '_Members'}(value, path)`,
          ...alternatives.map((sets) =>
            call(
              'members.require_any',
              sets.map((keys) => file.keyList(keys)),
            ),
          ),
          `return ${rest ? creation : call('members.closed', [creation])}`,
        ]),
        toJson(result, [
          `result: ${result} = ${isTuple ? '[]' : '{}'}`,
          ...attributes.map(({ write }) => write),
          'return result',
        ]),
      ]),
    ],
  );
}

/** No base derives from another, so any order of them is legal. */
function basesOf({ unions }: Declared): BoundUnion[] {
  return [...new Set(unions.flatMap((union) => [...(formOf(union) === 'base' ? [union] : []), ...basesOf(union)]))];
}

function fieldAttribute(field: BoundField, name: string, isTuple: boolean, file: PythonFile): Attribute {
  const { key, binding, required, notes, onlyIf } = field;
  const [type, args] = [file.typeOf(binding), [literal(key), file.decoderOf(binding)]];
  const isPlain = ['boolean', 'string', 'integer', 'number', 'null', 'any'].includes(innermost(binding).kind);
  const value = isPlain ? `self.${name}` : `_encode(self.${name})`;
  const add = isTuple ? `result.append(${value})` : `result[${literal(key)}] = ${value}`;
  const attribute = (annotation: string, read: string, absent?: string): Attribute => ({
    declaration: `${name}: ${annotation}${absent ? ` = ${absent}` : ''}`,
    docstring: docstringOf(notes, key),
    read: `${name}=${read}`,
    write: absent ? suite(`if self.${name} is not ${absent}`, [add]) : add,
  });
  if (required) return attribute(type, call('members.required', args));
  if (holdsNull(binding) || type === 'Any') {
    return attribute(type === 'Any' ? type : `${type} | Absent`, call('_or_absent', ['members', ...args]), 'ABSENT');
  }
  const only = onlyIf === 'object' ? ['only_if=dict'] : onlyIf === 'array' ? ['only_if=list'] : [];
  return attribute(
    `${type} | None`,
    call(onlyIf === 'fits' ? 'members.if_fits' : 'members.optional', [...args, ...only]),
    'None',
  );
}

function otherAttributes(record: BoundRecord, names: MemberNames, file: PythonFile): Attribute[] {
  const { groups, rest, isTuple } = record;
  const attribute = (name: string, type: string, comment: string, read: string): Attribute => ({
    declaration: `${name}: ${type} = dataclasses.field(default_factory=${isTuple ? 'list' : 'dict'})`,
    docstring: docstring([comment]),
    read: `${name}=${read}`,
    write: isTuple
      ? `result.extend(_encode(self.${name}))`
      : suite(`for key, member in _encode(self.${name}).items()`, ['result.setdefault(key, member)']),
  });
  const attributes = groups.map(({ pattern, binding }, index) => {
    const read = call('_matching', ['members', literal(pattern), file.decoderOf(binding)]);
    return attribute(names.groups[index], file.typeOf({ kind: 'map', of: binding }), describeGroup(pattern), read);
  });
  if (!rest) return attributes;
  const read = `members.rest(${file.decoderOf(rest)})`;
  const type = file.typeOf({ kind: isTuple ? 'list' : 'map', of: rest });
  return [...attributes, attribute(names.rest, type, describeRest(record), isTuple ? `list(${read}.values())` : read)];
}

export function enumClass(declared: BoundEnum): string {
  const { name, notes, members } = declared;
  const names = nameConstants(declared, new Scope(), constantName);
  const lines = members.flatMap((member, index) => [
    `${names[index]} = ${literal(member.value)}`,
    docstringOf(member, names[index]),
  ]);
  const mixin = members.every(({ value }) => typeof value === 'string') ? 'str, ' : '';
  return suite(`class ${name}(${mixin}_JsonEnum)`, [
    paragraphs([docstringOf(notes, name), lines.filter(Boolean).join('\n')]),
  ]);
}

/** A dataclass with one field, `value`, which is all of its JSON. */
export function wrapperClass({ name, notes }: Declared, type: string, decoding: readonly string[]): string {
  return suite(`@dataclasses.dataclass\nclass ${name}`, [
    paragraphs([
      docstringOf(notes, name),
      `value: ${type}`,
      fromJson(name, decoding),
      toJson('Any', ['return _encode(self.value)']),
    ]),
  ]);
}
