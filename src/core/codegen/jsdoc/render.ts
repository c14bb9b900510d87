import { GENERATED_NOTICE } from '../describe.ts';
import { withoutNull } from '../model/inspect.ts';
import type { ObjectType, Property } from '../model/types.ts';
import type { Declaration, Module } from '../naming/module.ts';
import { docComment, proseOf, type Tag, tagsOf } from '../typescript/comments.ts';
import { inline, Printer } from '../typescript/printer.ts';
import type { TypeScriptUnit } from '../typescript/rules.ts';
import { isPlainKey, stringLiteral } from '../typescript/syntax.ts';

export function renderJsDoc(module: Module<TypeScriptUnit>): string {
  const printer = new Printer(module, true);
  const typedefs = module.declarations.flatMap((declaration) => declare(declaration, module, printer));
  const imports = [...printer.imports.bySpecifier].flatMap(([specifier, names]) =>
    Array.from(names, ([name, local]) => `/** @typedef {import(${stringLiteral(specifier)}).${name}} ${local} */\n`),
  );
  // As a module, the file keeps its names apart from globals such as `Request`, and others can import them.
  const ending = module.unit.path?.endsWith('.cjs') ? 'module.exports = {};\n' : 'export {};\n';
  return [`// ${GENERATED_NOTICE}\n`, imports.join(''), ...typedefs, ending].filter((part) => part !== '').join('\n');
}

function declare(declaration: Declaration, module: Module<TypeScriptUnit>, printer: Printer): string[] {
  const { name, type, notes, isAlias } = declaration;
  const prose = [...proseOf(notes, name), ...remarks(tagsOf(notes, isAlias ? undefined : type))];
  const typedef = (text: string, members: readonly string[] = []): string =>
    docComment([...prose, `@typedef {${text}} ${name}`, ...members]);
  const inner = withoutNull(type);
  const isSpelledHere =
    !isAlias &&
    !type.refines &&
    !inner.refines &&
    (inner === type || (module.placementOf(inner)?.parent === type && !module.nameOf(inner)));
  if (!isSpelledHere || inner.kind !== 'object' || !inner.properties.some(({ key }) => isPlainKey(key))) {
    return [typedef(inline(isAlias ? printer.use(type) : printer.spellOut(type)))];
  }
  const members = inner.properties
    .filter(({ key }) => isPlainKey(key))
    .flatMap((property) => propertyTag(property, printer));
  const rest = remainderOf(inner, printer);
  if (rest.length === 0 && inner === type) return [typedef('object', members)];
  const known = module.scope.claim(`${name}Properties`);
  const whole = [known, ...rest].join(' & ');
  return [typedef(inner === type ? whole : `${whole} | null`), docComment([`@typedef {object} ${known}`, ...members])];
}

/** What `@property` cannot say: keys that are not identifiers, other keys, and choices. */
function remainderOf(object: ObjectType, printer: Printer): string[] {
  const quoted = object.properties.filter(({ key }) => !isPlainKey(key));
  const signatures = printer.signatures(object);
  return [
    ...(quoted.length > 0 ? [printer.literal(quoted.map((property) => printer.propertyLine(property)))] : []),
    ...(signatures.length > 0 ? [printer.map(object, signatures)] : []),
    ...printer.choices(object),
  ];
}

function propertyTag(property: Property, printer: Printer): string[] {
  const { prose, tags } = printer.documentation(property);
  const [first, ...rest] = [...prose, ...remarks(tags)];
  const name = property.required ? property.key : `[${property.key}]`;
  const tag = `@property {${inline(printer.propertyTerms(property))}} ${name}`;
  return [first === undefined ? tag : `${tag} - ${first}`, ...rest.map((line) => `  ${line}`)];
}

/** Any tag would end the list of properties, so constraints go in words. */
function remarks(tags: readonly Tag[]): string[] {
  const parts = tags.map(([name, text]) => (text === '' ? name : `${name}: ${text}`));
  return parts.length > 0 ? [`(${parts.join(', ')})`] : [];
}
