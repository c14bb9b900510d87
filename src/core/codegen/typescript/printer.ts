import { isMap, notesOf, partsOf, withoutNull } from '../model/inspect.ts';
import type { ArrayType, ObjectType, Property, Type, UnionType } from '../model/types.ts';
import type { Module } from '../naming/module.ts';
import { commentText, docComment, proseOf, type Tag, tagLines, tagsOf } from './comments.ts';
import { Imports } from './imports.ts';
import type { TypeScriptOptions, TypeScriptUnit } from './rules.ts';
import { type Signature, signaturesOf } from './signatures.ts';
import { block, indent, LINE_WIDTH, literalType, propertyKey } from './syntax.ts';

/** One member of a union. */
export interface Term {
  readonly text: string;
  /** It needs brackets before `[]`. */
  readonly isCompound?: boolean;
  readonly comment?: string;
}

/** The compiler multiplies an intersection of unions out, and gives up when that gets large. */
const MAX_COMBINATIONS = 2000;
/** A list of a fixed length up to this is a pair, a point or a colour, and reads best as a tuple. */
const MAX_FIXED_LENGTH = 4;
/** Every object has these, so one without such a key still has a function there. */
const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype).filter((key) => !key.startsWith('__')));

/** Writes type expressions, for TypeScript and for JSDoc. */
export class Printer {
  readonly imports: Imports;
  private readonly options: TypeScriptOptions;
  private readonly modifier: string;

  /** `oneLine` leaves out line breaks and comments, as a type inside a comment must. */
  constructor(
    private readonly module: Module<TypeScriptUnit>,
    private readonly oneLine = false,
  ) {
    this.imports = new Imports(module);
    this.options = module.unit.options;
    this.modifier = this.options.readonly ? 'readonly ' : '';
  }

  /** A use of the type: its name if it has one. `outer` holds the objects that it is a branch of. */
  use(type: Type, outer: readonly ObjectType[] = []): Term[] {
    const name = this.imports.use(type);
    if (name !== undefined) return [{ text: name }];
    const nullable = this.namedNullableOf(type);
    return nullable ? [{ text: `NonNullable<${this.imports.use(nullable)}>` }] : this.spellOut(type, outer);
  }

  text(type: Type): string {
    return inline(this.use(type));
  }

  spellOut(type: Type, outer: readonly ObjectType[] = []): Term[] {
    if (type.refines) return this.use(type.refines);
    switch (type.kind) {
      case 'integer':
        return [{ text: 'number' }];
      case 'enum':
        return distinct(
          type.members.map(({ value, ...notes }) => {
            const text = literalType(value);
            return { text, comment: docComment(proseOf(notes, text)) };
          }),
        );
      case 'array':
        return [this.array(type)];
      case 'object':
        return [this.object(type, outer)];
      case 'union':
        return this.union(type, outer);
      case 'nullable':
        return this.nullable(type, type.type);
      default:
        return [{ text: type.kind }];
    }
  }

  /** What follows `name:` or `name =`, with its leading space or line break. */
  after(lead: string, terms: readonly Term[]): string {
    const text = inline(terms);
    const isShort = lead.length + text.length <= LINE_WIDTH && !terms.some(({ comment }) => comment);
    const isBlock = terms.length === 2 && terms[1].text === 'null' && text.includes('\n');
    if (this.oneLine || terms.length === 1 || isShort || isBlock) return `${lead} ${text}`;
    const lines = terms.map(({ text, comment = '' }) => `${comment}| ${text.replaceAll('\n', '\n  ')}`);
    return `${lead}\n${lines.map(indent).join('\n')}`;
  }

  propertyTerms({ key, type, required }: Property): Term[] {
    const isInherited = !required && INHERITED.has(key) && type.kind !== 'unknown';
    return isInherited ? [...this.use(type), { text: 'Function' }] : this.use(type);
  }

  /** What there is to say at a property that its type's declaration does not. */
  documentation(property: Property): { prose: string[]; tags: Tag[] } {
    const isNamed = this.module.nameOf(property.type) ?? this.module.nameOf(withoutNull(property.type));
    const { deprecated } = notesOf(property);
    const notes = { ...property.notes, deprecated };
    const title = isNamed && !property.type.definition ? undefined : notes.title;
    return {
      prose: proseOf({ ...notes, title }, property.key),
      tags: tagsOf(notes, isNamed ? undefined : property.type),
    };
  }

  propertyLine(property: Property): string {
    const lead = `${this.modifier}${propertyKey(property.key)}${property.required ? '' : '?'}:`;
    const line = `${this.after(lead, this.propertyTerms(property))};`;
    if (this.oneLine) return line;
    const { prose, tags } = this.documentation(property);
    return docComment([...prose, ...tagLines(tags)]) + line;
  }

  signatures(object: ObjectType): Signature[] {
    return signaturesOf(object, this.options.closed === true);
  }

  signatureLine(signature: Signature): string {
    const line = `${this.after(`${this.modifier}[key: ${signature.key}]:`, this.signatureTerms(signature))};`;
    return this.oneLine ? line : docComment(this.patternNotes(signature)) + line;
  }

  patternNotes({ unenforced }: Signature): string[] {
    return unenforced.map(({ pattern, type }) => {
      const text = this.module.nameOf(type) ?? new Printer(this.module, true).peek(type);
      return commentText(`Keys that match /${pattern.source}/ hold ${text}.`);
    });
  }

  /** The text of a type for a comment, which imports nothing. */
  private peek(type: Type): string {
    this.imports.use = (part) => this.module.nameOf(part);
    return this.text(type);
  }

  /** Each choice of the object, ready to follow `&`. */
  choices(object: ObjectType, outer: readonly ObjectType[] = []): string[] {
    let combinations = 1;
    return object.choices.flatMap((choice) => {
      combinations *= countVariants(choice);
      if (combinations > MAX_COMBINATIONS && choice !== object.choices[0]) return [];
      const terms = this.use(choice, [object, ...outer]);
      const text = this.after('', terms);
      if (terms.length === 1) return [terms[0].text];
      return [text.startsWith('\n') ? `(${text}\n)` : `(${text.trimStart()})`];
    });
  }

  literal(members: readonly string[]): string {
    const line = `{ ${members.join(' ').slice(0, -1)} }`;
    return this.oneLine || (line.length <= LINE_WIDTH / 2 && !line.includes('\n')) ? line : block(members);
  }

  /** An object that has nothing but index signatures. */
  map(object: ObjectType, signatures: readonly Signature[]): string {
    const [first] = signatures;
    if (!first) return 'Record<string, never>';
    const isCommented = first.unenforced.length > 0 && !this.oneLine;
    if (signatures.length > 1 || first.key !== 'string' || isCommented || leadsBackEagerly(object)) {
      return this.literal(signatures.map((signature) => this.signatureLine(signature)));
    }
    const record = `Record<string, ${inline(this.signatureTerms(first))}>`;
    return this.options.readonly ? `Readonly<${record}>` : record;
  }

  private object(object: ObjectType, outer: readonly ObjectType[]): Term {
    // The object around a branch has said already whether there can be other keys.
    const signatures = outer.length > 0 && !object.extra && !isMap(object) ? [] : this.signatures(object);
    if (isMap(object)) return { text: this.map(object, signatures) };
    const members = [
      ...object.properties.map((property) => this.propertyLine(withOuterType(property, outer))),
      ...signatures.map((signature) => this.signatureLine(signature)),
    ];
    const parts = [...(members.length > 0 ? [this.literal(members)] : []), ...this.choices(object, outer)];
    return { text: parts.join(' & '), isCompound: parts.length > 1 };
  }

  private signatureTerms({ types, coversOptional }: Signature): Term[] {
    if (types.some(({ kind }) => kind === 'unknown')) return [{ text: 'unknown' }];
    const terms = types.flatMap((type) => this.use(type)).map(({ text }) => ({ text }));
    return simplify([...terms, ...(coversOptional ? [{ text: 'undefined' }] : [])]);
  }

  private array({ prefix, items, constraints: { minItems = 0, maxItems } }: ArrayType): Term {
    const isCompound = this.options.readonly;
    const item = operand(this.use(items));
    const isFixed = prefix.length === 0 && minItems === maxItems && minItems > 1 && minItems <= MAX_FIXED_LENGTH;
    if (isFixed) return { text: `${this.modifier}[${Array(minItems).fill(this.text(items)).join(', ')}]`, isCompound };
    if (prefix.length === 0 && items.kind !== 'never') return { text: `${this.modifier}${item}[]`, isCompound };
    const slots = prefix.map((type, index) => (index < minItems ? this.text(type) : `${operand(this.use(type))}?`));
    const rest = items.kind === 'never' ? [] : [`...${item}[]`];
    return { text: `${this.modifier}[${[...slots, ...rest].join(', ')}]`, isCompound };
  }

  private union({ variants }: UnionType, outer: readonly ObjectType[]): Term[] {
    return simplify(variants.flatMap((variant) => this.use(variant, outer)));
  }

  private nullable(nullable: Type, inner: Type): Term[] {
    const owner = this.namedNullableOf(inner);
    if (owner && owner !== nullable) return this.use(owner);
    return [...(owner ? this.spellOut(inner) : this.use(inner)), { text: 'null' }];
  }

  /** The declaration `type X = ... | null` in which this type is spelled out. */
  private namedNullableOf(type: Type): Type | undefined {
    const { role, parent } = this.module.placementOf(type) ?? {};
    const isInside = role === 'non-null' && parent && this.module.nameOf(type) === undefined;
    return isInside && this.module.nameOf(parent) !== undefined ? parent : undefined;
  }
}

export function inline(terms: readonly Term[]): string {
  return terms.map(({ text }) => text).join(' | ');
}

function operand(terms: readonly Term[]): string {
  return terms.length > 1 || terms[0].isCompound ? `(${inline(terms)})` : terms[0].text;
}

function distinct(terms: readonly Term[]): Term[] {
  const seen = new Set<string>();
  return terms.filter(({ text }) => !seen.has(text) && seen.add(text));
}

/** Beside string literals `string & {}` takes any string, and still lets an editor suggest the literals. */
function simplify(all: readonly Term[]): Term[] {
  const terms = distinct(all).filter(({ text }) => text !== 'never');
  const hasLiterals = terms.some(({ text }) => text.startsWith('"'));
  if (terms.length === 0) return [{ text: 'never' }];
  return terms.map((term) => (hasLiterals && term.text === 'string' ? { text: '(string & {})' } : term));
}

/** A branch that only requires a key shows the type that the key has in the object around it. */
function withOuterType(property: Property, outer: readonly ObjectType[]): Property {
  if (property.type.kind !== 'unknown') return property;
  const known = outer
    .flatMap(({ properties }) => properties)
    .find(({ key, declared }) => declared && key === property.key);
  const isBrief = known && (known.type.definition || known.type.kind !== 'enum' || known.type.members.length <= 4);
  return isBrief ? { ...property, type: known.type } : property;
}

function countVariants(type: Type): number {
  if (type.kind === 'union') return type.variants.reduce((sum, variant) => sum + countVariants(variant), 0);
  return type.kind === 'object' ? type.choices.reduce((product, choice) => product * countVariants(choice), 1) : 1;
}

/** An alias may not refer to itself in the arguments of `Record`, though it may inside braces. */
function leadsBackEagerly(map: ObjectType): boolean {
  const found = new Set(partsOf(map));
  for (const type of found) {
    const parts = type.kind === 'object' && !isMap(type) && !type.refines ? type.choices : partsOf(type);
    for (const part of parts) found.add(part);
  }
  return found.has(map);
}
