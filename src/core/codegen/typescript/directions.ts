import { EXTENSIONS } from '../../openapi/contract.ts';
import type { Direction } from '../../schema/direction.ts';
import type { Annotations } from '../../schema/node.ts';
import { memoised } from '../../schema/walk.ts';
import { partsOf, withoutNull } from '../model/inspect.ts';
import { plainType } from '../model/plain.ts';
import type { Mutable, ObjectType, Property, Type, TypeModel, UnionType } from '../model/types.ts';
import { Printer } from './printer.ts';
import type { TypeScriptModule } from './rules.ts';
import { type TypeTerm, WRAPPED } from './terms.ts';

const NEVER: Type = plainType('never');
/** Stands in for each binary string of a request, and is printed by name. */
const FILE: Type = { ...NEVER, kind: 'union', variants: [plainType('string')] };
/** Through `globalThis` it compiles without the DOM's types, and beside a schema that is called `Blob`. */
const FILE_TYPE = 'string | (typeof globalThis extends { Blob: { prototype: infer Bytes } } ? Bytes : never)';

/** A placeholder in this map stands for the values that a handler gets as a `File`, or as what their `x-js-type` names. */
const RECEIVED: ReadonlyMap<unknown, Type> = new Map(
  ['File', 'Date', 'URL', 'bigint'].map((name) => [name, { ...FILE }]),
);

/** Returns a type of the platform in a form that compiles without the DOM's types, and beside a schema of that name. */
export function globalType(name: string): string {
  if (name === 'Date' || name === 'Uint8Array') return `globalThis.${name}`;
  return `(typeof globalThis extends { ${name}: { prototype: infer T } } ? T : never)`;
}

/** The types of a model that may differ by direction themselves, and the way from a type to those that hold it. */
const directionalTypes = memoised(({ types }: TypeModel) => {
  const isOneWay = ({ readOnly, writeOnly }: Annotations): boolean => readOnly === true || writeOnly === true;
  const candidates = types.filter(
    (type) =>
      type.notes.extensions?.has(EXTENSIONS.jsType) ||
      (type.kind === 'string' && type.constraints.format === 'binary') ||
      (type.kind === 'object' &&
        type.properties.some(
          (each) => isOneWay(each.notes) || isOneWay(each.type.notes) || isOneWay(withoutNull(each.type).notes),
        )),
  );
  const isCandidate = new Set(candidates);
  const canHoldObject = ({ kind }: Type): boolean =>
    kind === 'object' || kind === 'array' || kind === 'union' || kind === 'nullable';
  const users = new Map<Type, Type[]>();
  for (const type of candidates.length > 0 ? types.filter(canHoldObject) : []) {
    for (const part of partsOf(type))
      if (canHoldObject(part) || isCandidate.has(part)) users.get(part)?.push(type) ?? users.set(part, [type]);
  }
  return { candidates, usersOf: (type: Type): readonly Type[] => users.get(type) ?? [] };
});

/**
 * Prints types as requests or responses have them. Where `Pet` has a `readOnly` member at any depth, a request takes
 * `WritablePet`, which forbids it. Likewise a response gives `ReadablePet`, which lacks the `writeOnly` members.
 * A request may also have a `Blob` for a binary string. With `isReceived`, it prints `ReceivedPet`, which a handler gets.
 */
export class DirectedPrinter {
  private readonly affected: ReadonlySet<Type>;
  private readonly copies = new Map<Type, Type>();
  private readonly originals = new Map<Type, Type>();
  private readonly unfilled: (() => void)[] = [];
  private readonly names = new Map<Type, string>();
  private readonly printer: Printer;
  private fileName?: string;

  constructor(
    private readonly module: TypeScriptModule,
    private readonly direction: Direction,
    use: (type: Type) => string | undefined,
    private readonly isReceived = false,
  ) {
    this.affected = this.findAffected();
    const original = (type: Type): Type => this.originals.get(type) ?? type;
    const directed: TypeScriptModule = {
      ...module,
      nameOf: (type) => module.nameOf(original(type)),
      placementOf: (type) => {
        const placement = module.placementOf(original(type));
        return placement && { ...placement, parent: this.filledCopyOf(placement.parent) };
      },
    };
    this.printer = new Printer(directed, WRAPPED, (type) => {
      if (type === FILE) return this.nameOfFile();
      for (const [name, standIn] of isReceived ? RECEIVED : [])
        if (type === standIn) return name === 'bigint' ? name : globalType(String(name));
      return this.originals.has(type) ? this.nameOf(type) : use(type);
    });
  }

  use(type: Type): TypeTerm[] {
    return this.printer.use(this.filledCopyOf(type));
  }

  /** Call it last: it declares the names that `use` has given out. */
  declarations(): string[] {
    const texts: string[] = [];
    const difference = this.isReceived
      ? 'as a handler gets it'
      : this.direction === 'request'
        ? 'as a request has it'
        : 'without its write-only members';
    for (const [copy, name] of this.names) {
      const comment = `/** ${this.module.nameOf(this.originals.get(copy) as Type)} ${difference}. */`;
      texts.push(`${comment}\n${WRAPPED.after(`export type ${name} =`, this.printer.spellOut(copy))};`);
    }
    if (this.fileName)
      texts.push(`/** A file in a request: a Blob, a File or text. */\nexport type ${this.fileName} = ${FILE_TYPE};`);
    return texts;
  }

  private nameOfFile(): string {
    this.fileName ??= this.module.scope.claim('FileContent');
    return this.fileName;
  }

  private standInFor(type: Type): Type | undefined {
    const isFile = this.direction === 'request' && type.kind === 'string' && type.constraints.format === 'binary';
    if (!this.isReceived) return isFile ? FILE : undefined;
    return type.kind === 'nullable'
      ? undefined
      : RECEIVED.get(isFile ? 'File' : type.notes.extensions?.get(EXTENSIONS.jsType));
  }

  private nameOf(copy: Type): string | undefined {
    const name = this.module.nameOf(this.originals.get(copy) as Type);
    if (name !== undefined && !this.names.has(copy)) {
      this.names.set(
        copy,
        this.module.scope.claim(
          `${this.isReceived ? 'Received' : this.direction === 'request' ? 'Writable' : 'Readable'}${name}`,
        ),
      );
    }
    return this.names.get(copy);
  }

  private isOmitted(property: Property): boolean {
    const flag = (notes: Annotations) => (this.direction === 'request' ? notes.readOnly : notes.writeOnly);
    return (flag(property.notes) ?? flag(property.type.notes) ?? flag(withoutNull(property.type).notes)) === true;
  }

  private findAffected(): Set<Type> {
    const { candidates, usersOf } = directionalTypes(this.module.unit.model);
    const affected = new Set(
      candidates.filter(
        (type) =>
          this.standInFor(type) || (type.kind === 'object' && type.properties.some((each) => this.isOmitted(each))),
      ),
    );
    for (const type of affected) for (const user of usersOf(type)) affected.add(user);
    return affected;
  }

  private filledCopyOf(type: Type): Type {
    const copy = this.copyOf(type);
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
    return copy;
  }

  private readonly copyOf = (type: Type): Type => {
    const standIn = this.standInFor(type);
    if (standIn) return standIn;
    const known = this.affected.has(type) ? this.copies.get(type) : type;
    if (known) return known;
    const copy = { ...type };
    this.copies.set(type, copy);
    this.originals.set(copy, type);
    this.unfilled.push(() =>
      Object.assign(copy, { refines: type.refines && this.copyOf(type.refines) }, this.copiedParts(type)),
    );
    return copy;
  };

  private copiedParts(type: Type): Partial<Mutable<Type>> {
    if (type.kind === 'array') return { prefix: type.prefix.map(this.copyOf), items: this.copyOf(type.items) };
    if (type.kind === 'union') return { variants: type.variants.map(this.copyOf) };
    if (type.kind === 'nullable') return { type: this.copyOf(type.type) };
    return type.kind === 'object' ? this.copiedMembers(type) : {};
  }

  private copiedMembers(object: ObjectType): Partial<ObjectType> {
    const properties = object.properties.flatMap((property): Property[] => {
      if (!this.isOmitted(property)) return [{ ...property, type: this.copyOf(property.type) }];
      // The compiler lets a surplus member through in a call of a generic function, so a request has to forbid it.
      return this.direction === 'request' ? [{ ...property, type: NEVER, required: false, notes: {} }] : [];
    });
    // An index signature would let code read the member all the same.
    const isNarrowed = properties.length < object.properties.length && properties.length > 0;
    return {
      properties,
      bases: [],
      patterns: object.patterns.map((member) => ({ ...member, type: this.copyOf(member.type) })),
      extra: object.extra ? this.copyOf(object.extra) : isNarrowed ? NEVER : undefined,
      choices: object.choices.map(this.copyOf) as UnionType[],
      cases: object.cases?.map((each) => ({ ...each, type: this.copyOf(each.type) })),
    };
  }
}
