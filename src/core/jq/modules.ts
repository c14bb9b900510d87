// `import`, `include` and `modulemeta`.

import { quote } from '../diagnostics/words.ts';
import { isArray, type LazyValue } from '../value/value.ts';
import type { Scope } from './compile/scope.ts';
import { fail } from './errors.ts';
import type { ModuleFile, ModuleLoader } from './runtime.ts';
import { parseUnit } from './syntax/parser.ts';
import { compileError, type Import, type Unit } from './syntax/tree.ts';
import { valuesIn } from './text/texts.ts';

/** Why a path cannot name a module, if it cannot. */
function flawOf(path: string): string | undefined {
  const parts = path.split('/');
  if (path.includes('\\')) return 'has a backslash';
  if (parts.includes('..')) return 'leads to a parent folder';
  return parts.some((part, at) => at > 0 && part === parts[at - 1]) ? 'has the same name twice in a row' : undefined;
}

/** Gives each module its scope, once however often it is imported. */
export class Linker {
  /** A module that is still being linked has no scope yet. */
  private readonly linked = new Map<string, { scope: Scope; own: Scope } | undefined>();

  constructor(
    private readonly globals: Scope,
    private readonly loader?: ModuleLoader,
  ) {}

  /** The scope after the imports and definitions of a unit. `own` is the scope before its definitions. */
  link(unit: Unit, name?: string, base = this.globals): { scope: Scope; own: Scope } {
    const own = unit.imports.reduce((outer, directive) => this.import(outer, directive, name), base);
    return { own, scope: unit.definitions.reduce((outer, definition) => outer.withFunction(definition), own) };
  }

  private import(outer: Scope, directive: Import, importer?: string): Scope {
    const { alias, isData, metadata, at } = directive;
    const file = this.find(directive, importer);
    if (!file) return outer;
    if (isData) {
      const data = metadata?.get('raw') === true ? file.text : valuesIn(file);
      const meaning = { kind: 'global', value: () => data } as const;
      return outer.with(`$${alias}`, meaning).with(`$${alias}::${alias}`, meaning);
    }
    if (!this.linked.has(file.name)) {
      this.linked.set(file.name, undefined);
      const unit = parseUnit(file.name, file.text);
      if (unit.body) throw compileError(`the module ${quote(file.name)} has more than definitions`, at);
      this.linked.set(file.name, this.link(unit, file.name));
    }
    const module = this.linked.get(file.name);
    if (!module) throw compileError(`the module ${quote(file.name)} imports itself`, at);
    const exported: Scope[] = [];
    for (let entry = module.scope; entry !== module.own && entry.parent; entry = entry.parent) exported.push(entry);
    const prefix = alias === undefined ? '' : `${alias}::`;
    return exported.reduceRight((scope, { name, meaning }) => scope.with(prefix + name, meaning), outer);
  }

  private find({ path, isData, metadata, at }: Import, importer?: string): ModuleFile | undefined {
    const flaw = flawOf(path);
    if (flaw) throw compileError(`the path of the module ${quote(path)} ${flaw}`, at);
    const search = metadata?.get('search') ?? '.';
    const folders = (isArray(search) ? search : [search]).filter((folder) => typeof folder === 'string');
    const file = this.loader?.find(path, isData ? '.json' : '.jq', folders, importer);
    if (file || metadata?.get('optional') === true) return file;
    throw compileError(
      `module not found: ${path}`,
      at,
      this.loader?.origins
        ? 'name its folder with -L'
        : `give the option modules its text under ${quote(path + (isData ? '.json' : '.jq'))}`,
    );
  }
}

export function moduleMetadata(path: string, loader?: ModuleLoader): LazyValue {
  const file = flawOf(path) ? undefined : loader?.find(path, '.jq', []);
  if (!file) fail(`module not found: ${path}`);
  const { metadata = [], imports, definitions } = parseUnit(file.name, file.text);
  const deps = imports.map(({ path: relpath, alias, isData, metadata: own = [] }) => {
    const dependency = new Map<string, LazyValue>(own);
    if (alias !== undefined) dependency.set('as', alias);
    return dependency.set('is_data', isData).set('relpath', relpath);
  });
  const defs = definitions.map(({ name, parameters }) => `${name}/${parameters.length}`);
  return new Map<string, LazyValue>(metadata).set('deps', deps).set('defs', defs);
}
