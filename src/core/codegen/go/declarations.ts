import { basename } from '../../platform/platform.ts';
import { formatPointer } from '../../value/pointer.ts';
import { paragraphsOf } from '../describe.ts';
import { withoutNull } from '../model/inspect.ts';
import type { Type } from '../model/types.ts';
import type { Declaration } from '../naming/module.ts';
import { commentLines } from './comments.ts';
import { enumDeclarations } from './enums.ts';
import { ANY, type GoFile } from './file.ts';
import { jsonMethods } from './methods.ts';
import { receiverOf } from './names.ts';
import { objectDeclarations } from './objects.ts';
import { holdsUntyped, leafOf } from './properties.ts';
import { builtinOf, hasMethods, isStruct } from './rules.ts';
import { Struct } from './struct.ts';
import { tupleDeclarations } from './tuples.ts';
import { unionDeclarations } from './variants.ts';

/** A type with its comment, constants and methods. */
export function declare(declaration: Declaration, file: GoFile): string {
  const { name, notes } = declaration;
  const [summary, ...rest] = paragraphsOf(notes, name);
  // A Go comment starts with the name, and a description such as "An order." can follow that.
  const isDefining = file.options.exact && declaration.type.kind !== 'union' && /^(?:An?|The) [^\n]*$/.test(summary);
  const opening = isDefining
    ? [`${name} is ${summary[0].toLowerCase()}${summary.slice(1)}`]
    : [introductionOf(declaration, file), summary];
  const comment = commentLines([...opening, ...rest]);
  const parts = codeOf(declaration, file).filter((part) => part !== '');
  return parts.length === 0 ? '' : `${comment.join('\n')}\n${parts.join('\n\n')}`;
}

function introductionOf({ name, node, type }: Declaration, file: GoFile): string {
  const origin = (node ?? type.nodes[0])?.origin;
  const remark = type.kind === 'union' && isStruct(type) ? ' Set the field of one variant.' : '';
  if (!origin)
    return `${name} is ${type.kind === 'enum' ? 'one of a fixed set of values' : 'a part of the schema'}.${remark}`;
  const isHome = file.member.module.unit.model.files.includes(origin.file);
  const source = isHome ? '' : basename(origin.file.document.source.name);
  if (isHome && origin.path.length === 0) return `${name} is the root of the schema.${remark}`;
  return `${name} is generated from "${source}#${formatPointer(origin.path)}".${remark}`;
}

function codeOf(declaration: Declaration, file: GoFile): string[] {
  const { name, type, isAlias, isRoot, notes, node } = declaration;
  const external = file.externalOf(notes, node ? [node] : type.nodes) ?? file.externalOf(type.notes, type.nodes);
  // A type of the same name is one that the user has written in this package.
  if (external) return external.text === name ? [] : [`type ${name} = ${external.text}`];
  if (isAlias && file.member.module.nameOf(type) !== undefined) return [`type ${name} = ${file.typeOf(type).text}`];
  if (!hasMethods(type)) return plainDeclarations(name, type, file);
  if (type.refines || isAlias) return [`type ${name} = ${file.typeOf(type.refines ?? type).text}`];
  if (type.kind === 'enum') return enumDeclarations(name, type, file);
  const struct = new Struct(name, file);
  // Anywhere else a null is a nil pointer, and never reaches the struct.
  const mayBeNull = isRoot && type.definition !== node;
  if (type.kind === 'object') return objectDeclarations(struct, type, mayBeNull);
  if (type.kind === 'array') return tupleDeclarations(struct, type, mayBeNull);
  return type.kind === 'union' ? unionDeclarations(struct, type) : [];
}

/** A root, or a part of a cycle, that would otherwise be written in place. */
function plainDeclarations(name: string, type: Type, file: GoFile): string[] {
  const self = receiverOf(name);
  const target = builtinOf(type) ? file.typeOf(type) : file.spellOut(type);
  // Fields have the builtin type, so among many roots a new type would only get in the way.
  const isOneOfMany = file.member.module.unit.model.entries.filter(({ isRoot }) => isRoot).length > 1;
  if (isOneOfMany && builtinOf(type)) return [`type ${name} = ${target.text}`];
  if (target === ANY) return anyDeclarations(name, file);
  // A new type would not have the methods of the one that it is made from.
  const isOwn = target.form === 'scalar' || (target.form !== 'pointer' && target.element !== undefined);
  if (!isOwn) return [`type ${name} = ${target.text}`];
  const needsDecoder =
    holdsUntyped(type) || (file.options.withZeroValues && leafOf(withoutNull(type))?.kind === 'integer');
  const unmarshal = (): string[] => [`return ${file.support.name('Decode')}(data, (*${target.text})(${self}))`];
  return [`type ${name} ${target.text}`, ...jsonMethods(name, file, { unmarshal: needsDecoder && unmarshal })];
}

/** An interface cannot have methods, and without them large integers would be rounded. */
function anyDeclarations(name: string, file: GoFile): string[] {
  const self = receiverOf(name);
  if (file.options.skipMarshal || file.options.skipUnmarshal) return [`type ${name} = ${ANY.text}`];
  return [
    `type ${name} struct {\n\tValue ${ANY.text}\n}`,
    ...jsonMethods(name, file, {
      marshal: () => [`return ${file.imports.standard('json')}.Marshal(${self}.Value)`],
      unmarshal: () => [`return ${file.support.name('Decode')}(data, &${self}.Value)`],
    }),
  ];
}
