import { numberText } from '../../value/number.ts';
import { isNumber, type Value } from '../../value/value.ts';
import { withoutNull } from '../model/inspect.ts';
import type { EnumMember, Type } from '../model/types.ts';
import { nameAll } from '../naming/members.ts';
import { Scope } from '../naming/scope.ts';
import { fieldsOf } from '../plans/members.ts';
import { proseOf } from '../typescript/comments.ts';
import { constantName } from './names.ts';
import { docBlock, literal, type PhpExpression, statement } from './syntax.ts';
import type { PhpModule } from './unit.ts';

/** The constants of one class. */
export class Constants {
  private readonly scope = new Scope(['JSON_KEYS', 'JSON_NULLABLE']);
  private readonly names = new Map<string, string>();
  private readonly declared: { name: string; member: EnumMember }[] = [];

  /** Gives each string and number among the members a constant. */
  constructor(members: readonly EnumMember[]) {
    for (const isText of [true, false]) {
      const own = members.filter(({ value }) => (isText ? typeof value === 'string' : isNumber(value)));
      const byText = new Map(own.toReversed().map((member) => [textOf(member.value), member]));
      const texts = [...new Set(own.map(({ value }) => textOf(value)))];
      const names = nameAll(texts, this.scope, constantName);
      for (const text of texts) {
        const [name, member] = [names.get(text) as string, byText.get(text) as EnumMember];
        this.names.set(String(literal(member.value)), name);
        this.declared.push({ name, member });
      }
    }
  }

  /** Declares one more, and returns its name. */
  add(preferred: string, value: string): string {
    const name = this.scope.claim(preferred);
    this.declared.push({ name, member: { value } });
    return name;
  }

  /** The value's constant if it has one, or else the value itself. */
  referTo(value: Value): PhpExpression {
    const written = literal(value);
    const name = typeof written === 'string' ? this.names.get(written) : undefined;
    return name === undefined ? written : `self::${name}`;
  }

  lines(): string[] {
    return this.declared.flatMap(({ name, member }) => [
      ...(member.title || member.description ? docBlock(1, proseOf(member, name)) : []),
      statement(1, `public const ${name} = `, literal(member.value)),
    ]);
  }
}

function textOf(value: Value): string {
  return isNumber(value) ? numberText(value).replace(/^-/, 'minus ') : String(value);
}

/** The values that a class has constants for: those of the enums written within it, and of those that it holds. */
export function enumMembersOf(root: Type, module: PhpModule): EnumMember[] {
  const seen = new Set<Type>();
  const visit = (type: Type): readonly EnumMember[] => {
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.kind === 'enum') return type.members;
    return type === root || module.nameOf(type) === undefined ? innerTypes(type).flatMap(visit) : [];
  };
  return [...visit(root)];
}

function innerTypes(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'object': {
      const members = [...fieldsOf(type).flatMap(({ sources }) => sources), ...type.patterns];
      return [...members.map((member) => member.type), ...(type.extra ? [type.extra] : [])];
    }
    case 'array':
      return [...type.prefix, type.items];
    case 'union':
      return type.variants;
    default:
      return type.kind === 'nullable' ? [withoutNull(type)] : [];
  }
}
