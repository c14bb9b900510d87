// This folder maps types to those of a statically typed language, for Java, C# and Python's dataclasses. `binding.ts`
// defines the result. Start at `bindUnits` here.

import { givenNamesOf } from '../../model/enums.ts';
import { isStructured } from '../../model/inspect.ts';
import type { Mutable, Type } from '../../model/types.ts';
import type { Declaration, Module, Unit } from '../../naming/module.ts';
import { nameTypes } from '../../naming/name-types.ts';
import { splitWords, wordsOf } from '../../naming/words.ts';
import { hasFields } from '../members.ts';
import {
  ANY,
  type Binding,
  type BindingStyle,
  type BoundModule,
  type Declared,
  type Literal,
  type RecordMembers,
  type UnionMembers,
} from './binding.ts';
import { bindMember, bindObject, bindTuple, bindUndeclared } from './records.ts';
import { bindListed, bindScalar, literalOf, makesEnum } from './scalars.ts';
import { bindUnion } from './unions.ts';

/** The `needsName` of a language that renders bindings. */
export function needsDeclaration(type: Type): boolean {
  if (type.refines) return false;
  if (type.kind === 'enum') return makesEnum(type);
  return type.kind === 'union' || isStructured(type) || (type.kind === 'object' && hasFields(type));
}

/** Names and binds the types of units in one language. A type that several of them have is declared by one. */
export function bindUnits<U extends Unit & BindingStyle>(units: readonly U[]): BoundModule<U>[] {
  const modules = nameTypes(units);
  const binder = new Binder(modules);
  for (const module of modules) {
    const entries = new Set(module.unit.model.entries.map(({ node }) => node));
    for (const declaration of module.declarations) {
      const { isRoot, isAlias, node, namesake, type } = declaration;
      if (isRoot) binder.declareRoot(declaration, module);
      else if (!isAlias && (namesake || (node && entries.has(node)))) binder.bind(type, module);
    }
  }
  binder.finish();
  return modules.map((module) => ({
    module,
    declarations: module.declarations
      .flatMap((declaration) => [declaration, ...(binder.added.get(declaration) ?? [])])
      .flatMap((declaration) => binder.declared.get(declaration) ?? []),
  }));
}

function styleOf({ unit }: Module): BindingStyle {
  return unit as Unit & BindingStyle;
}

/** The fields of records are bound later, from a queue, so that cycles close and long chains need no deep stack. */
class Binder {
  readonly declared = new Map<Declaration, Declared>();
  /** The unions that a record needs beyond the types of the model. */
  readonly added = new Map<Declaration, Declaration[]>();
  private readonly byName: ReadonlyMap<Module, ReadonlyMap<string, Declaration>>;
  private readonly bindings = new Map<Declaration, Binding>();
  private readonly inProgress = new Set<Declaration>();
  private readonly unfilled: (() => void)[] = [];

  constructor(modules: readonly Module[]) {
    this.byName = new Map(
      modules.map((module) => [module, new Map(module.declarations.map((each) => [each.name, each]))]),
    );
  }

  declareRoot(declaration: Declaration, module: Module): void {
    const value = this.bind(declaration.type, module);
    if (!this.declared.has(declaration)) this.declare(declaration, module, { kind: 'wrapper', value });
  }

  finish(): void {
    for (const fill of this.unfilled) fill();
    for (const union of this.declared.values()) {
      for (const { binding } of union.kind === 'union' ? union.variants : []) {
        const isOwn = binding.kind === 'declared' && binding.declared.module === union.module;
        if (isOwn && union.kind === 'union') binding.declared.unions.push(union);
      }
    }
  }

  bind(type: Type, user: Module): Binding {
    const name = user.nameOf(type);
    const module = user.importOf(type) ?? user;
    const declaration = name === undefined ? undefined : this.byName.get(module)?.get(name);
    if (!declaration) return this.inPlace(type, user);
    const known = this.bindings.get(declaration);
    if (known) return known;
    // A type that contains itself needs its name now. The outer call settles what kind of declaration it gets.
    if (this.inProgress.has(declaration)) return this.declare(declaration, module, {});
    this.inProgress.add(declaration);
    const value = this.named(declaration, module);
    const isWrapped = value.kind !== 'declared' || value.declared !== this.declared.get(declaration);
    const binding =
      isWrapped && this.declared.has(declaration)
        ? this.declare(declaration, module, { kind: 'wrapper', value })
        : value;
    this.bindings.set(declaration, binding);
    return binding;
  }

  private named(declaration: Declaration, module: Module): Binding {
    const { type } = declaration;
    const bind = (part: Type): Binding => this.bind(part, module);
    const record = (members: () => RecordMembers): Binding => {
      this.unfilled.push(() => this.declare(declaration, module, members()));
      return this.declare(declaration, module, { kind: 'record' });
    };
    const declareUnion = (key: string, members: UnionMembers): Binding => {
      const name = module.scope.claim(module.unit.rules.spell([...splitWords(declaration.name), ...wordsOf(key)]));
      const added = { name, type, isAlias: false, isRoot: false, notes: {} };
      this.added.set(declaration, [...(this.added.get(declaration) ?? []), added]);
      return this.declare(added, module, { kind: 'union', ...members });
    };
    if (!needsDeclaration(type)) return this.inPlace(type, module);
    if (type.kind === 'enum') {
      const names = styleOf(module).isIdiomatic ? givenNamesOf(type) : [];
      const members = type.members.map((member, index) => ({
        ...member,
        value: literalOf(member.value) as Literal,
        name: names[index],
      }));
      return this.declare(declaration, module, { kind: 'enum', members });
    }
    if (type.kind === 'array') return record(() => bindTuple(type, bind));
    if (type.kind === 'union') {
      const members = bindUnion(type, bind);
      const [first, ...others] = members.variants;
      return others.length > 0 ? this.declare(declaration, module, { kind: 'union', ...members }) : first.binding;
    }
    if (type.kind !== 'object') return ANY;
    const { groups, rest } = hasFields(type) ? { groups: [], rest: undefined } : bindUndeclared(type, bind);
    return rest && groups.length === 0
      ? { kind: 'map', of: rest }
      : record(() => bindObject(type, bind, declareUnion, styleOf(module)));
  }

  private inPlace(type: Type, module: Module): Binding {
    const isScalar = type.kind === 'integer' || type.kind === 'number' || type.kind === 'string';
    if (type.refines && !isScalar) return this.bind(type.refines, module);
    switch (type.kind) {
      case 'unknown':
      case 'union':
        return ANY;
      case 'never':
        return { kind: 'listed', of: ANY, values: [] };
      case 'null':
        return { kind: 'null' };
      case 'enum':
        return bindListed(type);
      case 'nullable':
        return { kind: 'nullable', of: this.bind(type.type, module) };
      case 'array':
        return { kind: 'list', of: this.bind(type.items, module) };
      case 'object':
        return { kind: 'map', of: type.extra ? bindMember(type.extra, (part) => this.bind(part, module)) : ANY };
      default:
        return bindScalar(type, styleOf(module));
    }
  }

  /** Adds to the declaration, which it makes if need be. */
  private declare(declaration: Declaration, module: Module, parts: Partial<Mutable<Declared>>): Binding {
    const { name, notes, isRoot } = declaration;
    const declared =
      this.declared.get(declaration) ?? ({ name, notes, module, isRoot, unions: [] } as unknown as Declared);
    this.declared.set(declaration, Object.assign(declared, parts));
    return { kind: 'declared', declared };
  }
}
