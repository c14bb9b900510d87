import { GENERATED_NOTICE } from '../describe.ts';
import { withoutNull } from '../model/inspect.ts';
import type { ObjectType, Property } from '../model/types.ts';
import type { Declaration } from '../naming/module.ts';
import { type DocTag, docComment, proseOf, tagsOf } from '../typescript/comments.ts';
import { TypeScriptImports } from '../typescript/imports.ts';
import { Printer } from '../typescript/printer.ts';
import type { TypeScriptModule } from '../typescript/rules.ts';
import { isPlainKey, stringLiteral } from '../typescript/syntax.ts';
import { inline, ONE_LINE } from '../typescript/terms.ts';

export function renderJsDoc(module: TypeScriptModule): string {
  const imports = new TypeScriptImports(module);
  const printer = new Printer(module, ONE_LINE, imports.use);
  const typedefs = module.declarations.flatMap((declaration) => declare(declaration, module, printer));
  const importLines = [...imports.bySpecifier].flatMap(([specifier, names]) =>
    Array.from(names, ([name, local]) => `/** @typedef {import(${stringLiteral(specifier)}).${name}} ${local} */\n`),
  );
  // As a module, the file keeps its names apart from globals such as `Request`, and others can import them.
  const ending = module.unit.path?.endsWith('.cjs') ? 'module.exports = {};\n' : 'export {};\n';
  return [`// ${GENERATED_NOTICE}\n`, importLines.join(''), ...typedefs, ending]
    .filter((part) => part !== '')
    .join('\n');
}

function declare(declaration: Declaration, module: TypeScriptModule, printer: Printer): string[] {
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
  const quoted = [
    ...object.properties
      .filter(({ key }) => !isPlainKey(key))
      .map((property) => printer.objects.propertyLine(property)),
    ...printer.objects.occasionalLines(object),
  ];
  const signatures = printer.objects.signatures(object);
  return [
    ...(quoted.length > 0 ? [printer.layout.literal(quoted)] : []),
    ...(signatures.length > 0 ? [printer.objects.map(object, signatures)] : []),
    ...printer.objects.choices(object),
  ];
}

function propertyTag(property: Property, printer: Printer): string[] {
  const { prose, tags } = printer.objects.documentation(property);
  const [first, ...rest] = [...prose, ...remarks(tags)];
  const name = property.required ? property.key : `[${property.key}]`;
  const tag = `@property {${inline(printer.objects.propertyTerms(property))}} ${name}`;
  return [first === undefined ? tag : `${tag} - ${first}`, ...rest.map((line) => `  ${line}`)];
}

/** Any tag would end the list of properties, so constraints go in words. */
function remarks(tags: readonly DocTag[]): string[] {
  const parts = tags.map(([name, text]) => (text === '' ? name : `${name}: ${text}`));
  return parts.length > 0 ? [`(${parts.join(', ')})`] : [];
}
