import type ts from 'typescript-compiler';
import type { JsonKnifeError } from '../diagnostics/error.ts';
import { shorten } from '../diagnostics/words.ts';
import { NOT_NULL, type SchemaModel } from './model.ts';
import type { Project } from './project.ts';
import { rawBodyType } from './web-types.ts';

export const BUILT_IN_SCHEMAS = new Map<string, SchemaModel>([
  ['Date', { types: ['string'], format: 'date-time', jsType: 'Date' }],
  ['URL', { types: ['string'], format: 'uri', jsType: 'URL' }],
  ['String', { types: ['string'] }],
  ['Number', { types: ['number'] }],
  ['Boolean', { types: ['boolean'] }],
  ['Object', NOT_NULL],
]);

/** Whether no JSON value stands for any value of the type, as with a function or a `Map`. */
export function lacksJsonForm(project: Project, type: ts.Type): boolean {
  const { ts, checker } = project;
  const is = ts.TypeFlags;
  if (type.isUnion()) {
    const present = type.types.filter(({ flags }) => !(flags & (is.Undefined | is.Void)));
    return present.length > 0 && present.every((part) => lacksJsonForm(project, part));
  }
  if (type.flags & is.ESSymbolLike) return true;
  if (type.isIntersection()) {
    const isBranded = type.types.some(
      ({ flags }) => flags & (is.StringLike | is.NumberLike | is.BooleanLike | is.BigIntLike),
    );
    return !isBranded && type.types.some((part) => lacksJsonForm(project, part));
  }
  if (!(type.flags & is.Object) || checker.isArrayLikeType(type)) return false;
  if (project.isBuiltIn(type.getSymbol()) && BUILT_IN_SCHEMAS.has(type.symbol.name)) return false;
  if (rawBodyType(type)) return true;
  if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) return true;
  // A `Map`, a `RegExp` or a `Buffer` keeps its data where JSON does not look.
  return type.getProperties().some((member) => member.flags & ts.SymbolFlags.Method && project.isBuiltIn(member));
}

export function noJsonForm(project: Project, type: ts.Type, node: ts.Node): JsonKnifeError {
  const written = shorten(project.checker.typeToString(type), 80);
  const bytesHint =
    'bytes are a File among the members of the input itself, a member with @body, or the result; a stream of values is an AsyncIterable';
  const hint =
    project.isService && rawBodyType(type)
      ? bytesHint
      : project.isInPackage(node)
        ? '--omit-non-json leaves out such types'
        : 'give it a type that JSON can hold, or leave it out with a @hidden tag or --omit-non-json';
  return project.errorAt(node, 'unrepresentable', `the type ${written} has no JSON form`, hint);
}

/** What `toJSON()` returns, for a type such as a decimal that says how it is written. */
export function serializedType({ ts, checker }: Project, type: ts.Type): ts.Type | undefined {
  const method = type.getProperty('toJSON');
  if (!method || method.flags & ts.SymbolFlags.Optional) return undefined;
  const [signature, overload] = checker.getTypeOfSymbol(method).getCallSignatures();
  const result = signature && !overload && !signature.typeParameters ? signature.getReturnType() : undefined;
  const isVague = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Void;
  // `toJSON` is not called again on its own result.
  const parts = result?.isUnion() ? result.types : [result];
  return result && !(result.flags & isVague) && !parts.some((part) => part?.getProperty('toJSON')) ? result : undefined;
}
