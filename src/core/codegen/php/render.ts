import type { Declaration } from '../naming/module.ts';
import { ClassWriter } from './class.ts';
import { Namespace } from './context.ts';
import { supportClasses } from './support.ts';
import type { PhpClass, PhpModule } from './unit.ts';

/** The classes of each module with its support classes, each after the one that it extends. */
export function renderPhp(modules: readonly PhpModule[]): PhpClass[][] {
  const declarations = new Map(
    modules.map((module) => [module, new Map(module.declarations.map((each) => [each.name, each]))]),
  );
  const wanted = new Map<Declaration, PhpModule>();
  const request = (module: PhpModule, name: string): void => {
    wanted.set(declarations.get(module)?.get(name) as Declaration, module);
  };
  const namespaces = new Map(modules.map((module) => [module, new Namespace(module, request)]));
  for (const module of modules) for (const { name, node } of module.declarations) if (node) request(module, name);
  const classes = new Map<Declaration, PhpClass>();
  // Writing a class adds those that it refers to.
  for (const [declaration, module] of wanted) {
    classes.set(declaration, new ClassWriter(namespaces.get(module) as Namespace, declaration).write());
  }
  return modules.map((module) => [
    ...supportClasses(module.unit.namespace),
    ...module.declarations
      .toSorted((a, b) => Number(a.isAlias) - Number(b.isAlias))
      .flatMap((declaration) => classes.get(declaration) ?? []),
  ]);
}
