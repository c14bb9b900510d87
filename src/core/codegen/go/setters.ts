import type { Field, Struct } from './struct.ts';
import { func } from './syntax.ts';

/** `WithX` for every field, `WithXItem` for a map, and `XEns` for a pointer to a struct. */
export function settersOf(struct: Struct): string[] {
  const names = struct.fields.map(({ name }) => struct.scope.claim(`With${name}`));
  return struct.fields.flatMap((field, index) => [setter(struct, field, names[index]), ...companionOf(struct, field)]);
}

function setter(struct: Struct, field: Field, method: string): string {
  const { text, form, element } = field.type;
  const isPointer = form === 'pointer' && element !== undefined;
  const parameter = isPointer ? element.text : form === 'slice' && element ? `...${element.text}` : text;
  return chained(struct, `${method} sets ${field.name}.`, `${method}(value ${parameter})`, [
    `${struct.value(field)} = ${isPointer ? '&' : ''}value`,
  ]);
}

function companionOf(struct: Struct, field: Field): string[] {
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

function chained({ self, name }: Struct, comment: string, head: string, body: readonly string[]): string {
  return func(comment, `(${self} *${name}) ${head} *${name}`, [...body, `return ${self}`]);
}
