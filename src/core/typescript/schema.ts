import type ts from 'typescript-compiler';
import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome, nearest, quote } from '../diagnostics/words.ts';
import { type Draft, isAtLeast, META_SCHEMA_URLS } from '../schema/dialect.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import { hasTag, readComments } from './comments.ts';
import { TypeConverter } from './convert.ts';
import type { Definition } from './model.ts';
import type { Project } from './project.ts';
import { setTaggedValues } from './tagged-values.ts';
import type { ConversionOptions } from './type-use.ts';
import { DraftWriter } from './writer.ts';

export interface SchemaOptions extends ConversionOptions {
  /** The types to describe; all exported ones if there are none. A single one becomes the root. */
  readonly types: readonly string[];
  readonly draft: Draft;
}

/** A JSON Schema of the types in a project's named files. */
export function schemaOfTypes(project: Project, { types, draft, ...conversion }: SchemaOptions): ObjectValue {
  const converter = new TypeConverter(project, conversion);
  const exported = typesAmong(project, project.exports());
  const chosen = types.length > 0 ? [...new Set(types)] : undefined;
  const definitions = chosen?.map((name) => defineChosen(converter, exported, name)) ?? defineAll(converter, exported);
  converter.complete();

  const root = chosen?.length === 1 ? definitions[0] : undefined;
  const section = isAtLeast({ draft }, '2019-09') ? '$defs' : 'definitions';
  const entries = definitions.map((ref) => ({ ref }));
  const writer = new DraftWriter(project, entries, { draft, section: `/${section}`, root });
  // With a title, a root that only refers to another type is written in a way that allows keywords beside it.
  const title = { name: 'title', text: root?.names[0] ?? '', node: root?.node ?? project.files[0] };
  const comments = [{ description: '', tags: [title] }, ...(root?.schema.comments ?? [])];
  const body = root ? writer.write({ ...root.schema, comments }) : new Map<string, Value>();
  const named = writer.definitions();
  const assemble = (): ObjectValue =>
    new Map<string, Value>([
      ['$schema', META_SCHEMA_URLS[draft]],
      ...body,
      ...(named.size > 0 ? [[section, named] as const] : []),
    ]);
  setTaggedValues(project, assemble(), writer.valueTags);
  return assemble();
}

/** The types among some symbols and in the namespaces among them, by their qualified names. */
function typesAmong(project: Project, symbols: Iterable<[ts.Symbol, string]>): [ts.Symbol, string][] {
  const { Interface, Class, Enum, TypeAlias, Module } = project.ts.SymbolFlags;
  const found: [ts.Symbol, string][] = [];
  const queue = [...symbols];
  const opened = new Set<ts.Symbol>();
  for (const [symbol, name] of queue) {
    if (symbol.flags & (Interface | Class | Enum | TypeAlias)) found.push([symbol, name]);
    if (!(symbol.flags & Module) || opened.has(symbol)) continue;
    opened.add(symbol);
    for (const inner of project.checker.getExportsOfModule(symbol)) {
      queue.push([project.resolveImport(inner), `${name}.${inner.name}`]);
    }
  }
  return found;
}

function defineAll(converter: TypeConverter, exported: readonly [ts.Symbol, string][]): Definition[] {
  const { project } = converter;
  const shown = exported.filter(([symbol]) => !hasTag(readComments(project, symbol.declarations), 'hidden'));
  const generic = shown.filter(([symbol]) => !converter.isDefinable(symbol)).map(([, name]) => name);
  if (generic.length > 0) {
    const message = `a generic type has a schema only where it is given arguments: ${listSome(generic)}`;
    project.warn({ message, level: 'note' });
  }
  const isOmitted = (symbol: ts.Symbol): boolean =>
    converter.omits(project.checker.getDeclaredTypeOfSymbol(symbol), symbol.declarations?.[0] ?? project.files[0]);
  const definable = shown.filter(([symbol]) => converter.isDefinable(symbol) && !isOmitted(symbol));
  if (definable.length === 0) throw project.errorAt(project.files[0], 'not-found', 'no type is exported');
  return definable.map(([symbol, name]) => converter.define(symbol, name.split('.').at(-1)));
}

function defineChosen(converter: TypeConverter, exported: readonly [ts.Symbol, string][], name: string): Definition {
  const { project } = converter;
  const declared = project.files.flatMap((file) => project.declaredIn(file));
  const local = declared.map((symbol): [ts.Symbol, string] => [symbol, project.nameOfSymbol(symbol)]);
  const named = (types: readonly [ts.Symbol, string][]): ts.Symbol[] => [
    ...new Set(types.filter(([, known]) => known === name).map(([symbol]) => symbol)),
  ];
  const [symbol, duplicate] = named(exported).length > 0 ? named(exported) : named(typesAmong(project, local));
  const nodeOf = (one: ts.Symbol): ts.Node => one.declarations?.[0] ?? project.files[0];
  if (!symbol) {
    const names = exported.map(([, known]) => known);
    const close = nearest(name, names);
    throw new JsonKnifeError(`there is no type ${quote(name)}`, {
      code: 'not-found',
      place: { file: project.placeOf(project.files[0]).file },
      hint: close ? `did you mean ${close}?` : `the exported types are: ${listSome(names) || 'none'}`,
    });
  }
  if (duplicate) throw project.errorAt(nodeOf(duplicate), 'usage', `two of the files have a type ${quote(name)}`);
  if (converter.isDefinable(symbol)) return converter.define(symbol, name.split('.').at(-1));
  const hint = `export an alias that gives it arguments, such as: type Chosen = ${name}<string>`;
  throw project.errorAt(nodeOf(symbol), 'unrepresentable', `${quote(name)} is generic, so it has no one schema`, hint);
}
