import type { Scope } from '../naming/scope.ts';
import type { GoField } from './file.ts';
import { func } from './syntax.ts';

/** What the setters need to know of their struct. */
interface Owner {
  readonly name: string;
  readonly self: string;
  readonly scope: Scope;
  readonly fields: readonly GoField[];
  value(field: GoField): string;
}

/** `WithX` for every field, `WithXItem` for a map, and `XEns` for a pointer to a struct. */
export function settersOf(struct: Owner): string[] {
  const names = struct.fields.map(({ name }) => struct.scope.claim(`With${name}`));
  return struct.fields.flatMap((field, index) => [setter(struct, field, names[index]), ...companionOf(struct, field)]);
}

function setter(struct: Owner, field: GoField, method: string): string {
  const { text, form, element } = field.type;
  const isPointer = form === 'pointer' && element !== undefined;
  const parameter = isPointer ? element.text : form === 'slice' && element ? `...${element.text}` : text;
  return chained(struct, `${method} sets ${field.name}.`, `${method}(value ${parameter})`, [
    `${struct.value(field)} = ${isPointer ? '&' : ''}value`,
  ]);
}

function companionOf(struct: Owner, field: GoField): string[] {
  const { text, form, element } = field.type;
  const target = struct.value(field);
  const ensure = (value: string): string[] => [`if ${target} == nil {`, `\t${target} = ${value}`, '}'];
  if (form === 'map' && element) {
    const method = struct.scope.claim(`With${field.name}Item`);
    const body = [...ensure(`${text}{}`), `${target}[key] = value`];
    return [
      chained(
        struct,
        `${method} sets one entry of ${field.name}.`,
        `${method}(key string, value ${element.text})`,
        body,
      ),
    ];
  }
  if (form !== 'pointer' || element?.form !== 'struct') return [];
  const method = struct.scope.claim(`${field.name}Ens`);
  return [
    func(
      `${method} returns ${field.name}, which it creates if it is nil.`,
      `(${struct.self} *${struct.name}) ${method}() ${text}`,
      [...ensure(`new(${element.text})`), `return ${target}`],
    ),
  ];
}

function chained({ self, name }: Owner, comment: string, head: string, body: readonly string[]): string {
  return func(comment, `(${self} *${name}) ${head} *${name}`, [...body, `return ${self}`]);
}
