import { isNumber, typeName, type Value } from '../../value/value.ts';
import type { ArrayType, ObjectType, Type } from '../model/types.ts';
import { extraUse, isFreeForm, itemUse, type PlannedUse, patternUse } from '../plans/members.ts';
import type { Namespace, PhpImports } from './context.ts';
import { isInt } from './syntax.ts';
import type { PhpModule } from './unit.ts';

/** One type of a PHP union: as the language checks it, and in the finer terms of a doc comment. */
interface Alternative {
  readonly native: string;
  readonly documented: string;
}

export type Hint = readonly Alternative[];

/** Lists and maps can hold themselves, so a doc comment stops spelling them out at this depth. */
const MAX_NESTING = 3;

function plain(...names: string[]): Hint {
  return names.map((name) => ({ native: name, documented: name }));
}

export const MIXED = plain('mixed');
export const NULL = plain('null');
const SCALARS = {
  boolean: plain('bool'),
  integer: plain('int'),
  number: plain('int', 'float'),
  string: plain('string'),
};

export function hintOfValue(value: Value): Hint {
  if (isNumber(value)) return plain(isInt(value) ? 'int' : 'float');
  const names = {
    null: 'null',
    boolean: 'bool',
    string: 'string',
    number: 'float',
    array: 'array',
    object: '\\stdClass',
  };
  return plain(names[typeName(value)]);
}

function join(names: readonly string[]): string {
  const others = [...new Set(names)].filter((name) => name !== 'null');
  if (!names.includes('null') || others.includes('mixed')) return others.join('|');
  return others.length === 1 ? `?${others[0]}` : [...others, 'null'].join('|');
}

export function nativeType(hint: Hint): string {
  const names = hint.map(({ native }) => native);
  // Before PHP 8.2, null alone is no type.
  return names.includes('mixed') || names.every((name) => name === 'null') ? 'mixed' : join(names);
}

export function documentedType(hint: Hint): string {
  return join(hint.map(({ documented }) => documented)) || 'never';
}

export function allows(hint: Hint, other: Hint): boolean {
  return other.every(({ native }) => hint.some((own) => own.native === native || own.native === 'mixed'));
}

/** Works out the PHP types of the values that import() builds. */
export class Hints {
  constructor(
    private readonly namespace: Namespace,
    private readonly imports: PhpImports,
  ) {}

  /** `home` is the module whose rule reads the value, and so whose JsonMap it gets. */
  at(use: PlannedUse, home = this.namespace.module, depth = 0): Hint {
    return [...this.of(use.type, home, depth), ...(this.namespace.index.allowsOtherTypes(use) ? MIXED : [])];
  }

  of(type: Type, outer = this.namespace.module, depth = 0): Hint {
    const home = this.namespace.module.nameOf(type) === undefined ? outer : this.imports.homeOf(type);
    switch (type.kind) {
      case 'unknown':
        return MIXED;
      case 'never':
        return [];
      case 'null':
        return NULL;
      case 'nullable':
        return [...this.of(type.type, home, depth), ...NULL];
      case 'union':
        return type.variants.flatMap((variant) => this.of(variant, home, depth));
      case 'enum':
        return type.members.flatMap(({ value }) => hintOfValue(value));
      case 'array':
        return [{ native: 'array', documented: depth < MAX_NESTING ? this.list(type, home, depth + 1) : 'array' }];
      case 'object':
        return this.object(type, home, depth);
      default:
        return SCALARS[type.kind];
    }
  }

  /** The members of an object that no property holds. */
  extraOf(object: ObjectType, home = this.namespace.module, depth = 0): Hint {
    const extra = extraUse(object);
    if (!extra) return MIXED;
    const uses = [...object.patterns.map((member) => patternUse(object, member)), extra];
    return uses.flatMap((use) => this.at(use, home, depth));
  }

  private list(array: ArrayType, home: PhpModule, depth: number): string {
    const prefix = array.prefix.map((_, index) => this.at(itemUse(array, index), home, depth));
    const isFixed = prefix.length > 0 && array.items.kind === 'never' && array.constraints.minItems === prefix.length;
    if (isFixed) return `array{${prefix.map(documentedType).join(', ')}}`;
    return `list<${documentedType([...prefix.flat(), ...this.at(itemUse(array), home, depth)])}>`;
  }

  private object(object: ObjectType, home: PhpModule, depth: number): Hint {
    const name = this.imports.classOf(object) ?? (object.refines && this.imports.classOf(object.refines));
    if (name) return plain(name);
    if (isFreeForm(object)) return plain('\\stdClass');
    const native = this.imports.use(home, 'JsonMap');
    if (depth >= MAX_NESTING) return plain(native);
    return [{ native, documented: `${native}<${documentedType(this.extraOf(object, home, depth + 1))}>` }];
  }
}
