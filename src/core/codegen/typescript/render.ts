import { GENERATED_NOTICE } from '../describe.ts';
import type { Declaration, Module } from '../naming/module.ts';
import { docComment, proseOf, tagLines, tagsOf } from './comments.ts';
import { guardsOf } from './guards.ts';
import { inheritanceOf, isInterface } from './inheritance.ts';
import { Printer } from './printer.ts';
import type { TypeScriptUnit } from './rules.ts';
import { block, stringLiteral } from './syntax.ts';

export function renderTypeScript(module: Module<TypeScriptUnit>): string {
  const printer = new Printer(module);
  const declarations = module.declarations.flatMap((declaration) => [
    declare(declaration, printer),
    ...(module.unit.options.guards ? guardsOf(declaration, module, printer) : []),
  ]);
  const imports = Array.from(printer.imports.bySpecifier, ([specifier, names]) => {
    const list = Array.from(names, ([name, local]) => (name === local ? name : `${name} as ${local}`));
    return `import type { ${list.sort().join(', ')} } from ${stringLiteral(specifier)};`;
  });
  const sections = [
    `// ${GENERATED_NOTICE}`,
    imports.join('\n'),
    ...(declarations.length > 0 ? declarations : ['export {};']),
  ];
  return `${sections.filter((section) => section !== '').join('\n\n')}\n`;
}

function declare({ name, type, notes, isAlias }: Declaration, printer: Printer): string {
  const comment = docComment([...proseOf(notes, name), ...tagLines(tagsOf(notes, isAlias ? undefined : type))]);
  if (isAlias || !isInterface(type)) {
    return `${comment}${printer.after(`export type ${name} =`, isAlias ? printer.use(type) : printer.spellOut(type))};`;
  }
  const { bases, properties, signatures } = inheritanceOf(type, (object) => printer.signatures(object));
  const heritage = bases.length > 0 ? ` extends ${bases.map((base) => printer.text(base)).join(', ')}` : '';
  const members = [
    ...properties.map((property) => printer.propertyLine(property)),
    ...signatures.map((signature) => printer.signatureLine(signature)),
  ];
  return `${comment}export interface ${name}${heritage} ${block(members)}`;
}
