import { listed, paragraphs } from '../layout.ts';
import { Scope } from '../naming/scope.ts';
import { type Binding, type BoundField, type BoundRecord, holdsNull } from '../plans/bindings/binding.ts';
import { describeGroup, describeRest, type MemberNames, nameMembers } from '../plans/bindings/names.ts';
import { builderOf, type Constructed, checkingConstructor, WIDE_RECORD } from './construction.ts';
import type { JavaFile } from './file.ts';
import { memberName } from './names.ts';
import { block, call, commentText, javadoc, literal, paramTag, proseOf } from './syntax.ts';

/** A constructor takes 254 arguments, of which a `long` counts as two. A record with more is made of parts. */
const MAX_ARGUMENTS = 250;
const PART_SIZE = 120;
const READERS = { fits: 'ifFits', object: 'ifObject', array: 'ifArray' };

/** A component of a record. */
interface Component extends Constructed {
  readonly prose: readonly string[];
  /** The expression that takes it from `members`. */
  readonly read: string;
  /** The statement that adds it to `json`. */
  readonly write: string;
}

export function recordDeclaration(record: BoundRecord, supertypes: string, file: JavaFile): string {
  const { name, notes, isTuple, constants, alternatives, rest } = record;
  const scope = new Scope();
  const names = nameMembers(record, scope, memberName);
  const container = isTuple
    ? ['List<Object>', 'new ArrayList<Object>()']
    : ['Map<String, Object>', 'new LinkedHashMap<String, Object>()'];
  const fields = record.fields.map((field, index) => fieldComponent(field, names.fields[index], isTuple, file));
  const size = fields.length + fields.filter(({ type }) => type === 'long').length + record.groups.length;
  const parts = size > MAX_ARGUMENTS ? subrecordsOf(fields, record, scope, container[0], file) : undefined;
  const components = [...(parts ?? fields), ...otherComponents(record, names, file)];
  const creation = call(
    `new ${name}`,
    components.map(({ read }) => read),
  );
  const listOf = (items: readonly string[]): string => call('List.of', items);
  const fromJson = block(`public static ${name} fromJson(JsonNode json, String path)`, [
    `var members = JsonMembers.${isTuple ? 'ofTuple' : 'ofObject'}(json, path);`,
    ...alternatives.map((sets) => `members.requireAny(${listOf(sets.map((keys) => listOf(keys.map(literal))))});`),
    ...constants.map(
      ({ key, value }) => `members.required(${literal(key)}, JsonValues.oneOf(JsonDecoders.ANY, ${literal(value)}));`,
    ),
    `return ${rest ? creation : `members.closed(${creation})`};`,
  ]);
  const toJson = block(`@Override\npublic ${container[0]} toJson()`, [
    `var json = ${container[1]};`,
    ...constants.map(({ key }, index) => `json.put(${literal(key)}, ${names.constants[index]}());`),
    ...components.map(({ write }) => write),
    'return json;',
  ]);
  const accessors = constants.map(({ key, value, notes }, index) => {
    const type = typeof value === 'string' ? 'String' : typeof value === 'number' ? 'int' : 'boolean';
    return (
      javadoc(proseOf(notes, key)) + block(`public ${type} ${names.constants[index]}()`, [`return ${literal(value)};`])
    );
  });
  const members = [
    file.isIdiomatic ? checkingConstructor(name, components) : '',
    shortConstructor(name, components),
    ...accessors,
    FROM_JSON + fromJson,
    toJson,
    ...(file.isIdiomatic && fields.length >= WIDE_RECORD
      ? builderOf(name, components, scope, record.module.scope)
      : []),
    ...(parts ?? []).map(({ declaration }) => declaration),
  ];
  return recordOf(name, proseOf(notes, name), components, ` implements ${supertypes}`, members);
}

function shortConstructor(name: string, components: readonly Component[]): string {
  const required = components.filter(({ absent }) => absent === undefined);
  if (required.length === components.length) return '';
  const head = call(
    `public ${name}`,
    required.map(({ type, name }) => `${type} ${name}`),
  );
  const values = components.map(({ name, absent }) => absent ?? name);
  return javadoc(['Takes only the required members.']) + block(head, [`${call('this', values)};`]);
}

export const FROM_JSON = '/** Decodes the JSON at a path, which is empty for a whole document. */\n';

function recordOf(
  name: string,
  prose: readonly string[],
  components: readonly Component[],
  tail: string,
  members: readonly string[],
): string {
  const tags = components.flatMap((component) => paramTag(component.name, component.prose));
  const comment = javadoc([...prose, ...(prose.length > 0 && tags.length > 0 ? [''] : []), ...tags]);
  const head = listed(
    `public record ${name}(`,
    components.map(({ type, name }) => `${type} ${name}`),
    `)${tail}`,
    118,
  );
  return comment + block(head, [(head.includes('\n') ? '\n' : '') + paragraphs(members)]);
}

function fieldComponent(field: BoundField, name: string, isTuple: boolean, file: JavaFile): Component {
  const { key, binding, required, notes, onlyIf } = field;
  const args = [literal(key), file.decoderOf(binding)];
  const add = (value: string): string =>
    `json.${isTuple ? 'add(' : `put(${literal(key)}, `}${file.encoded(binding, value)})`;
  const prose = proseOf(notes, key);
  if (required) {
    return {
      name,
      prose,
      type: file.plainTypeOf(binding),
      takesNull: holdsNull(binding),
      read: call('members.required', args),
      write: `${add(`this.${name}`)};`,
    };
  }
  const write = `this.${name}.ifPresent(value -> ${add('value')});`;
  if (holdsNull(binding)) {
    return {
      name,
      prose,
      write,
      absent: 'JsonNullable.absent()',
      type: `JsonNullable<${file.typeOf(binding)}>`,
      read: call('JsonNullable.read', ['members', ...args]),
    };
  }
  const read = call(`members.${onlyIf ? READERS[onlyIf] : 'optional'}`, args);
  return { name, prose, write, read, type: `Optional<${file.typeOf(binding)}>`, absent: 'Optional.empty()' };
}

function otherComponents(record: BoundRecord, names: MemberNames, file: JavaFile): Component[] {
  const { groups, rest, isTuple } = record;
  const write = (name: string, binding: Binding): string => {
    const value = file.encoded(binding, 'value');
    if (value === 'value') return isTuple ? `json.addAll(this.${name});` : `this.${name}.forEach(json::putIfAbsent);`;
    return `this.${name}.forEach(${isTuple ? `value -> json.add(${value})` : `(key, value) -> json.putIfAbsent(key, ${value})`});`;
  };
  const components = groups.map(({ pattern, binding }, index) => ({
    name: names.groups[index],
    type: file.typeOf({ kind: 'map', of: binding }),
    absent: 'new LinkedHashMap<>()',
    prose: [commentText(describeGroup(pattern))],
    read: call('members.matching', [literal(pattern), file.decoderOf(binding)]),
    write: write(names.groups[index], binding),
  }));
  if (!rest) return components;
  const last = {
    name: names.rest,
    type: file.typeOf({ kind: isTuple ? 'list' : 'map', of: rest }),
    absent: isTuple ? 'new ArrayList<>()' : 'new LinkedHashMap<>()',
    prose: [describeRest(record)],
    read: call(isTuple ? 'members.restItems' : 'members.rest', [file.decoderOf(rest)]),
    write: write(names.rest, rest),
  };
  return [...components, last];
}

function subrecordsOf(
  fields: readonly Component[],
  { module }: BoundRecord,
  scope: Scope,
  container: string,
  { isIdiomatic }: JavaFile,
): (Component & { declaration: string })[] {
  return Array.from({ length: Math.ceil(fields.length / PART_SIZE) }, (_, index) => {
    const own = fields.slice(index * PART_SIZE, (index + 1) * PART_SIZE);
    const type = module.scope.free(`Part${index + 1}`);
    const name = scope.claim(`part${index + 1}`);
    const methods = [
      isIdiomatic ? checkingConstructor(type, own) : '',
      block(`static ${type} read(JsonMembers members)`, [
        `return ${call(
          `new ${type}`,
          own.map(({ read }) => read),
        )};`,
      ]),
      block(
        `void write(${container} json)`,
        own.map(({ write }) => write),
      ),
    ];
    return {
      type,
      name,
      prose: [`The members from ${own[0].name} to ${own.at(-1)?.name}.`],
      members: own,
      read: `${type}.read(members)`,
      write: `this.${name}.write(json);`,
      declaration: recordOf(type, ['Some of the members, which are too many for one record.'], own, '', methods),
    };
  });
}
