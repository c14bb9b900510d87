import type { Warn } from '../diagnostics/error.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import { conjuncts, memoised, schemaForIndex, schemasForKey } from '../schema/walk.ts';
import { compareNumbers, isJsonNumber, isWhole, numberText } from '../value/number.ts';
import { isNumber, isObject, isScalar, type ObjectValue, type Scalar, typeName, type Value } from '../value/value.ts';
import { followChoices, hasChoices, spelledScalar } from './conversion.ts';
import type { Validator } from './validator.ts';

export interface Completion {
  readonly coerce: boolean;
  readonly applyDefaults: boolean;
  readonly warn: Warn;
  /** Takes the place of coercion. What it gives is final, so nothing inside an array or object from it is changed. */
  readonly convert?: (node: SchemaNode, value: Scalar) => Value;
}

/** The other ways to hold a scalar from which the scalar could be had back. */
function conversionsOf(value: Scalar): Scalar[] {
  if (typeof value === 'boolean') return [String(value)];
  if (typeof value === 'string') {
    const spelled = spelledScalar(value);
    return spelled === undefined ? [] : [spelled];
  }
  if (value === null || !isJsonNumber(numberText(value))) return [];
  const flags = [false, true].filter((flag) => compareNumbers(value, Number(flag)) === 0);
  return [...flags, numberText(value)];
}

const conjunctsOf = memoised(conjuncts);

/** Coerces scalars and fills in defaults. */
export class Completer {
  /** The defaults that are being filled in, as the default of a recursive schema would otherwise never end. */
  private readonly filling = new Set<SchemaNode>();
  private readonly converted = new WeakSet<object>();
  private readonly reported = new Set<SchemaNode>();

  constructor(
    private readonly validator: Validator,
    private readonly options: Completion,
  ) {}

  /** The given value stays as it is, unless `inPlace` lets its objects be changed, which spares copying a large one. */
  complete(node: SchemaNode, value: Value, inPlace = false): Value {
    this.filling.clear();
    return this.apply(this.validator.asRead(node), value, inPlace);
  }

  private apply(node: SchemaNode, value: Value, inPlace = false): Value {
    if (isScalar(value)) return this.applyToScalar(node, value);
    if (this.converted.has(value)) return value;
    const parts = conjunctsOf(node);
    // Conditions and unions go last, so that they see coerced and default values.
    const filled = parts.reduce(
      (current: Value, part) =>
        isObject(current)
          ? this.applyToObject(part, current, inPlace)
          : this.applyToArray(part, current as Value[], inPlace),
      value,
    );
    if (!hasChoices(node)) return filled;
    const apply = (chosen: SchemaNode, current: Value): Value => this.apply(chosen, current);
    // A row that fits no branch is read by the closest, or every cell would be blamed for being text.
    const takesClosest = this.options.convert !== undefined;
    return parts.reduce((current, part) => followChoices(this.validator, part, current, apply, takesClosest), filled);
  }

  private applyToScalar(node: SchemaNode, value: Scalar): Value {
    const { convert, coerce } = this.options;
    if (!convert) return coerce ? this.coerce(node, value) : value;
    const result = convert(node, value);
    if (!isScalar(result)) this.converted.add(result);
    return result;
  }

  /** Unlike a cell or a parameter, a JSON string has a type already, so one that is valid stays a string. */
  private coerce(node: SchemaNode, value: Scalar): Scalar {
    const conversions = conversionsOf(value);
    if (conversions.length === 0 || this.validator.accepts(node, value)) return value;
    const violations = this.validator.errors(node, value);
    const types = violations.flatMap(({ wanted }) => wanted?.types ?? []);
    if (types.length === 0 && !violations.some(({ wanted }) => wanted?.values?.length)) return value;
    const hasWantedType = (other: Scalar): boolean =>
      types.includes(typeName(other)) || (types.includes('integer') && isNumber(other) && isWhole(other));
    // A conversion to the right type is kept even if it is out of range, so that the error is about the range.
    const converted = [
      ...conversions.filter((other) => this.validator.accepts(node, other)),
      ...conversions.filter(hasWantedType),
    ];
    return converted.length > 0 ? converted[0] : value;
  }

  private applyToObject(node: SchemaNode, object: ObjectValue, inPlace: boolean): ObjectValue {
    const result: ObjectValue = inPlace ? object : new Map();
    for (const [key, member] of object) {
      let current = member;
      for (const schema of schemasForKey(node, key, this.validator.patterns))
        current = this.apply(schema, current, inPlace);
      if (!inPlace || current !== member) result.set(key, current);
    }
    if (!this.options.applyDefaults) return result;
    for (const [key, schema] of node.properties ?? []) {
      const fallback = result.has(key) ? undefined : this.defaultOf(schema);
      if (fallback !== undefined) result.set(key, fallback);
    }
    return result;
  }

  private applyToArray(node: SchemaNode, items: Value[], inPlace: boolean): Value[] {
    const result = items.map((item, index) => {
      const schema = schemaForIndex(node, index);
      return schema ? this.apply(schema, item, inPlace) : item;
    });
    for (const schema of node.prefixItems?.slice(items.length) ?? []) {
      const fallback = this.defaultOf(schema);
      if (fallback === undefined) break;
      result.push(fallback);
    }
    return result;
  }

  private defaultOf(schema: SchemaNode): Value | undefined {
    const owner = this.options.applyDefaults ? conjuncts(schema).find((part) => part.default !== undefined) : undefined;
    if (!owner || this.filling.has(owner)) return undefined;
    this.filling.add(owner);
    const value = this.apply(schema, owner.default as Value);
    this.filling.delete(owner);
    if (this.validator.accepts(schema, value)) return value;
    if (!this.reported.has(owner)) {
      this.options.warn({
        message: 'this default does not meet its own schema, so it is not applied',
        place: placeOfNode(owner, 'default'),
      });
    }
    this.reported.add(owner);
    return undefined;
  }
}
