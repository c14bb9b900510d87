import { paragraphs } from '../layout.ts';
import { Scope } from '../naming/scope.ts';
import { type Binding, type BoundField, type BoundRecord, holdsNull } from '../plans/bindings/binding.ts';
import { describeGroup, describeRest, type MemberNames, nameMembers } from '../plans/bindings/names.ts';
import { memberName, RESERVED_MEMBERS } from './names.ts';
import { block, call, docComment, FROM_JSON, literal, summary, TO_JSON } from './syntax.ts';
import { baseOf, isLossy, TypeNames } from './types.ts';
import { allHolders } from './unions.ts';

const READERS = { fits: 'IfFits', object: 'IfObject', array: 'IfArray' };

interface ClassProperty {
  readonly declaration: string;
  /** The initializer that takes it from `members`. */
  readonly read: string;
  /** The statement that adds it to `json`. */
  readonly write: string;
}

export function recordClass(record: BoundRecord): string {
  const { name, notes, isTuple, constants, fields, groups, rest, alternatives } = record;
  const inherited = allHolders(baseOf(record));
  const scope = new Scope([name, ...RESERVED_MEMBERS, ...inherited]);
  const reserved = new Scope([name, ...RESERVED_MEMBERS, ...inherited]);
  const names = nameMembers(record, scope, (words) =>
    memberName(reserved.has(memberName(words)) ? [...words, 'value'] : words),
  );
  // A property of the type whose name it has does not hide that type.
  const hides = (name: string, index: number): boolean =>
    new TypeNames(record.module).typeOf(fields[index].binding) !== name || holdsNull(fields[index].binding);
  const hiding = new Scope([...names.constants, ...names.fields.filter(hides), ...names.groups, names.rest]);
  const types = new TypeNames(record.module, hiding);
  const members = [
    ...fields.map((field, index) => fieldMember(field, names.fields[index], isTuple, types)),
    ...otherMembers(record, names, types),
  ];
  const keepsSource = [...fields, ...groups].some(({ binding }) => isLossy(binding)) || (rest && isLossy(rest));
  const initializers = [...members.map(({ read }) => `${read},`), ...(keepsSource ? ['SourceJson = json,'] : [])];
  const creation = initializers.length > 0 ? block(`new ${name}`, initializers) : `new ${name}()`;
  const fromJson = block(
    `${FROM_JSON}public static ${baseOf(record) ? 'new ' : ''}${name} FromJson(JToken json, string path)`,
    [
      `var members = JsonMembers.${isTuple ? 'OfTuple' : 'OfObject'}(json, path);`,
      ...alternatives.map(
        (sets) =>
          `${call(
            'members.RequireAny',
            sets.map((keys) => `new[] { ${keys.map(literal).join(', ')} }`),
          )};`,
      ),
      ...constants.map(
        ({ key, value }) => `members.Required(${literal(key)}, JsonValues.OneOf(JsonDecoders.Any, ${literal(value)}));`,
      ),
      `return ${rest ? creation : `members.Closed(${creation})`};`,
    ],
  );
  const toJson = block(TO_JSON, [
    `var json = new ${isTuple ? 'JArray' : 'JObject'}();`,
    ...constants.map(({ key }, index) => `json[${literal(key)}] = ${names.constants[index]};`),
    ...members.map(({ write }) => write),
    'return json;',
  ]);
  const getters = constants.map(({ key, value, notes }, index) => {
    const type = typeof value === 'string' ? 'string' : typeof value === 'number' ? 'int' : 'bool';
    return `${docComment(notes, key)}public ${type} ${names.constants[index]} => ${literal(value)};`;
  });
  const body = paragraphs([...getters, ...members.map(({ declaration }) => declaration), fromJson, toJson]);
  return (
    docComment(notes, name) + block(`public sealed class ${name} : ${baseOf(record)?.name ?? 'JsonModel'}`, [body])
  );
}

function property(type: string, name: string, binding?: Binding): string {
  const isCollection = binding?.kind === 'list' || binding?.kind === 'map';
  return `public ${type} ${name} { get; set; }${isCollection ? ` = new ${type}();` : ''}`;
}

function fieldMember(field: BoundField, name: string, isTuple: boolean, types: TypeNames): ClassProperty {
  const { key, binding, required, notes, onlyIf } = field;
  const source = isTuple ? `JsonEncoder.ItemOf(SourceJson, ${key})` : `SourceJson?[${literal(key)}]`;
  const add = (value: string): string => {
    const encoded = `JsonEncoder.Encode(${value}${isLossy(binding) ? `, ${source}` : ''})`;
    return isTuple ? `json.Add(${encoded});` : `json[${literal(key)}] = ${encoded};`;
  };
  const member = (type: string, reader: string, decoder: string, write: string): ClassProperty => ({
    declaration: docComment(notes, key) + property(type, name, required ? binding : undefined),
    read: call(`${name} = members.${reader}`, [literal(key), decoder]),
    write,
  });
  if (required) return member(types.typeOf(binding), 'Required', types.decoderOf(binding), add(name));
  if (holdsNull(binding)) {
    const type = `JsonOptional<${types.typeOf(binding)}>`;
    return member(
      type,
      'Optional',
      `${type}.Of(${types.decoderOf(binding)})`,
      `if (${name}.IsPresent) ${add(`${name}.Value`)}`,
    );
  }
  const type = types.typeOf({ kind: 'nullable', of: binding });
  const test = type.endsWith('?') ? `${name}.HasValue` : `${name} != null`;
  return member(
    type,
    onlyIf ? READERS[onlyIf] : 'Optional',
    types.nullableDecoderOf(binding),
    `if (${test}) ${add(name)}`,
  );
}

function otherMembers(record: BoundRecord, names: MemberNames, types: TypeNames): ClassProperty[] {
  const { groups, rest, isTuple } = record;
  const member = (name: string, of: Binding, comment: string, read: string): ClassProperty => {
    const binding: Binding = { kind: isTuple ? 'list' : 'map', of };
    const source = isLossy(of) ? ', SourceJson' : '';
    return {
      declaration: summary([comment]) + property(types.typeOf(binding), name, binding),
      read: `${name} = ${read}`,
      write: `JsonEncoder.AddAll(json, ${name}${source});`,
    };
  };
  return [
    ...groups.map(({ pattern, binding }, index) =>
      member(
        names.groups[index],
        binding,
        describeGroup(pattern),
        call('members.Matching', [literal(pattern), types.decoderOf(binding)]),
      ),
    ),
    ...(rest
      ? [
          member(
            names.rest,
            rest,
            describeRest(record),
            `members.${isTuple ? 'RestItems' : 'Rest'}(${types.decoderOf(rest)})`,
          ),
        ]
      : []),
  ];
}
