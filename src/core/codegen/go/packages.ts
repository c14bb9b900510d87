import { JsonKnifeError, type Warn } from '../../diagnostics/error.ts';
import { nearest, quote } from '../../diagnostics/words.ts';
import type { Type } from '../model/types.ts';
import { stemOf } from '../naming/candidates.ts';
import type { Declaration } from '../naming/module.ts';
import { Scope } from '../naming/scope.ts';
import { wordsOf } from '../naming/words.ts';
import { exportedName } from './names.ts';
import type { GoModule } from './options.ts';

/** Applies `--renames`, and knows which of them found nothing to rename. */
export class Renamer {
  private readonly seen = new Set<string>();

  constructor(private readonly renames: ReadonlyMap<string, string>) {}

  apply(name: string): string {
    if (this.renames.size > 0) this.seen.add(name);
    return this.renames.get(name) ?? name;
  }

  warnOfUnused(warn: Warn): void {
    for (const name of this.renames.keys()) {
      if (this.seen.has(name)) continue;
      const near = nearest(name, this.seen);
      const message = `nothing is named ${quote(name)}`;
      warn({
        message: `a rename has no effect, as ${message}`,
        cliMessage: `--renames: ${message}`,
        hint: near && `did you mean ${near}?`,
      });
    }
  }
}

/** A module as one of the files of a package. */
export interface PackageFile {
  readonly module: GoModule;
  /** The names of the whole package. */
  readonly scope: Scope;
  readonly renamer: Renamer;
  /** The declarations that something refers to, under their final names. */
  readonly wanted: Set<Declaration>;
  readonly declarations: readonly Declaration[];
}

/** The files that are generated together, and what each of them declares. */
export class Packages {
  readonly members: readonly PackageFile[];
  private readonly byName = new Map<GoModule, Map<string, { member: PackageFile; declaration: Declaration }>>();
  private readonly dependencies = new Map<string | undefined, Set<string | undefined>>();

  constructor(modules: readonly GoModule[]) {
    const scopes = new Map(modules.map(({ unit }) => [unit.importPath, new Scope()]));
    for (const module of modules) refuseSecondName(module, modules);
    this.members = modules.map((module) => this.join(module, scopes.get(module.unit.importPath) as Scope));
  }

  /** The declaration of a type, which from now on has to be written. */
  want(from: PackageFile, type: Type): { member: PackageFile; declaration: Declaration } | undefined {
    const { module } = from;
    const name = module.nameOf(type);
    const found = name === undefined ? undefined : this.byName.get(module.importOf(type) ?? module)?.get(name);
    found?.member.wanted.add(found.declaration);
    if (found && found.member !== from) this.depend(module, found.member.module);
    return found;
  }

  private join(module: GoModule, scope: Scope): PackageFile {
    const renamer = new Renamer(module.unit.options.renames);
    const preferences = module.declarations.map(({ name }) => renamer.apply(name));
    const repeated =
      module.unit.options.renames.size > 0 && preferences.find((name, at) => preferences.indexOf(name) < at);
    if (repeated) {
      const clash = `would give two types the name ${repeated}`;
      throw new JsonKnifeError(`the renames ${clash}`, { code: 'usage', cliMessage: `--renames ${clash}` });
    }
    const stem = exportedName(wordsOf(stemOf(module.unit.model.files[0])));
    const declarations = module.declarations.map((declaration, index) => ({
      ...declaration,
      name: scope.claim(preferences[index], stem + preferences[index]),
    }));
    const entries = new Set(module.unit.model.entries.map(({ node }) => node));
    const wanted = new Set(
      declarations.filter(({ node, namesake, isRoot }) => isRoot || namesake || (node && entries.has(node))),
    );
    const member = { module, scope, renamer, wanted, declarations };
    const named = module.declarations.map(({ name }, at) => [name, { member, declaration: declarations[at] }] as const);
    this.byName.set(module, new Map(named));
    return member;
  }

  private depend({ unit: user }: GoModule, { unit: used }: GoModule): void {
    const known = this.dependencies.get(user.importPath) ?? new Set();
    if (user.importPath === used.importPath || known.has(used.importPath)) return;
    this.dependencies.set(user.importPath, known.add(used.importPath));
    const place = { file: user.model.files[0].document.source.name };
    if (used.options.packageName === 'main') {
      throw new JsonKnifeError(`this schema uses types of ${used.path}, and Go cannot import package main`, {
        code: 'unrepresentable',
        place,
      });
    }
    const reached = new Set([used.importPath]);
    for (const path of reached) for (const next of this.dependencies.get(path) ?? []) reached.add(next);
    if (!reached.has(user.importPath)) return;
    throw new JsonKnifeError(`${user.importPath} and ${used.importPath} would import each other, which Go forbids`, {
      code: 'unrepresentable',
      place,
      hint: 'write both outputs to one folder',
    });
  }
}

function refuseSecondName({ unit }: GoModule, modules: readonly GoModule[]): void {
  const first = modules.find((other) => other.unit.importPath === unit.importPath)?.unit ?? unit;
  const [ours, theirs] = [unit.options.packageName, first.options.packageName];
  if (ours === theirs) return;
  throw new JsonKnifeError(`this file is in package ${ours}, but ${first.path} beside it is in package ${theirs}`, {
    code: 'usage',
    place: { file: unit.path ?? '-' },
    hint: 'Go allows one package in a folder',
  });
}
