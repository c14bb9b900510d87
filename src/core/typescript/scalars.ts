import type ts from 'typescript-compiler';
import type { JsonKnifeError } from '../diagnostics/error.ts';
import { shorten } from '../diagnostics/words.ts';
import { ANYTHING, literalsOf, NOT_NULL, NOTHING, type SchemaModel } from './model.ts';
import { patternOf } from './patterns.ts';
import type { Project } from './project.ts';

const BUILT_IN_SCHEMAS = new Map<string, SchemaModel>([
  ['Date', { types: ['string'], format: 'date-time' }],
  ['URL', { types: ['string'], format: 'uri' }],
  ['String', { types: ['string'] }],
  ['Number', { types: ['number'] }],
  ['Boolean', { types: ['boolean'] }],
  ['Object', NOT_NULL],
]);

export function noJsonForm(project: Project, type: ts.Type, node: ts.Node): JsonKnifeError {
  const written = shorten(project.checker.typeToString(type), 80);
  const hint = 'give it a type that JSON can hold, or leave it out with a @hidden tag';
  return project.errorAt(node, 'unrepresentable', `the type ${written} has no JSON form`, hint);
}

/** The schema of a type that holds no other, or else undefined. */
export function scalarSchema(project: Project, type: ts.Type, node: ts.Node): SchemaModel | undefined {
  const { ts, checker } = project;
  const { flags } = type;
  const is = ts.TypeFlags;
  if (flags & is.Any && /^(?:error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? '')) {
    throw project.errorAt(node, 'invalid-input', 'the compiler cannot work out this type', 'run tsc to see why');
  }
  if (flags & (is.Any | is.Unknown)) return ANYTHING;
  if (flags & is.Never) return NOTHING;
  if (flags & is.Null) return { types: ['null'] };
  if (flags & is.NonPrimitive) return { types: ['object', 'array'] };
  if (flags & is.BooleanLiteral) return literalsOf([checker.typeToString(type) === 'true']);
  if (type.isStringLiteral()) return literalsOf([type.value]);
  if (type.isNumberLiteral() && Number.isFinite(type.value)) return literalsOf([type.value]);
  if (flags & is.String) return { types: ['string'] };
  if (flags & (is.Number | is.Enum)) return { types: ['number'] };
  if (flags & (is.TemplateLiteral | is.StringMapping)) return { types: ['string'], pattern: patternOf(ts, type) };
  if (flags & is.Object) {
    return project.isBuiltIn(type.getSymbol()) ? BUILT_IN_SCHEMAS.get(type.symbol.name) : undefined;
  }
  if (flags & is.UnionOrIntersection) return undefined;
  throw noJsonForm(project, type, node);
}
