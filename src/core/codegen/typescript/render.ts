import { GENERATED_NOTICE } from '../describe.ts';
import type { Declaration } from '../naming/module.ts';
import { docComment, proseOf, tagLines, tagsOf } from './comments.ts';
import { guardsOf } from './guards.ts';
import { TypeScriptImports } from './imports.ts';
import { inheritanceOf, isInterface } from './inheritance.ts';
import { operationDeclarations } from './operations.ts';
import { Printer } from './printer.ts';
import type { TypeScriptModule } from './rules.ts';
import { block, stringLiteral } from './syntax.ts';
import { WRAPPED } from './terms.ts';

export function renderTypeScript(module: TypeScriptModule): string {
  const imports = new TypeScriptImports(module);
  const printer = new Printer(module, WRAPPED, imports.use);
  const declarations = module.declarations.flatMap((declaration) => [
    declare(declaration, printer),
    ...(module.unit.options.guards ? guardsOf(declaration, module, printer) : []),
  ]);
  if (module.unit.operations) declarations.push(...operationDeclarations(module, printer, imports.use));
  const importLines = Array.from(imports.bySpecifier, ([specifier, names]) => {
    const list = Array.from(names, ([name, local]) => (name === local ? name : `${name} as ${local}`));
    return `import type { ${list.sort().join(', ')} } from ${stringLiteral(specifier)};`;
  });
  const sections = [
    `// ${GENERATED_NOTICE}`,
    importLines.join('\n'),
    ...(declarations.length > 0 ? declarations : ['export {};']),
  ];
  return `${sections.filter((section) => section !== '').join('\n\n')}\n`;
}

function declare({ name, type, notes, isAlias }: Declaration, printer: Printer): string {
  const comment = docComment([...proseOf(notes, name), ...tagLines(tagsOf(notes, isAlias ? undefined : type))]);
  if (isAlias || !isInterface(type)) {
    return `${comment}${printer.layout.after(`export type ${name} =`, isAlias ? printer.use(type) : printer.spellOut(type))};`;
  }
  const { bases, properties, signatures } = inheritanceOf(type, (object) => printer.objects.signatures(object));
  const heritage = bases.length > 0 ? ` extends ${bases.map((base) => printer.text(base)).join(', ')}` : '';
  const members = [
    ...properties.map((property) => printer.objects.propertyLine(property)),
    ...printer.objects.occasionalLines(type),
    ...signatures.map((signature) => printer.objects.signatureLine(signature)),
  ];
  return `${comment}export interface ${name}${heritage} ${block(members)}`;
}
