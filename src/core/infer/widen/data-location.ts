import { ApplicableSchemas } from '../../schema/applicable.ts';
import type { SchemaNode, SchemaType } from '../../schema/node.ts';
import { ownValues } from '../../schema/tags.ts';
import type { Validator } from '../../validate/validator.ts';
import { isFiniteNumber, isWhole } from '../../value/number.ts';
import type { Path } from '../../value/pointer.ts';
import { isNumber, isScalar, type Scalar } from '../../value/value.ts';
import type { Detection } from '../options.ts';
import { isUsefulExample } from '../statistics.ts';

const SCALAR_KEYWORDS = [
  ...(['const', 'enum', 'minLength', 'maxLength', 'pattern'] as const),
  ...(['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'] as const),
];

interface Settings extends Detection {
  readonly validator: Validator;
}

/** One location in the data, such as "the `id` of each item", and what the schemas that may apply there look at. */
export class DataLocation {
  /** Whether `const` or `enum` has an object or an array, which only the whole value can be compared with. */
  readonly listsContainers: boolean;
  readonly wantsUniqueItems: boolean;
  /** Whether the order or the number of items matters. */
  readonly countsItems: boolean;
  private readonly checks: readonly SchemaNode[];
  private readonly looksAtScalars: boolean;
  private readonly wantsIntegers: boolean;
  private readonly tupleLength: number;
  private readonly members = new Map<string, DataLocation>();
  private readonly items: DataLocation[] = [];
  private empty?: DataLocation;

  /** The schemas apply at `below`, a path from here. `isTag` marks the value of a discriminator's property. */
  constructor(
    private readonly settings: Settings,
    private readonly schemas: ApplicableSchemas,
    private readonly below: Path = [],
    private readonly isTag = false,
  ) {
    const parts = below.length === 0 ? schemas.parts : [];
    this.listsContainers = parts.some((part) => ownValues(part)?.some((value) => !isScalar(value)));
    this.wantsUniqueItems = parts.some((part) => part.uniqueItems);
    this.tupleLength = below.length === 0 ? schemas.tupleLength : /^\d+$/.test(below[0]) ? Number(below[0]) + 1 : 0;
    this.countsItems =
      this.tupleLength > 0 || parts.some((part) => (part.minItems ?? part.maxItems ?? part.contains) !== undefined);
    this.checks = parts.flatMap((part) => checksOf(part, settings));
    this.looksAtScalars = this.checks.length > 0 || isTag || settings.examples === true;
    this.wantsIntegers = parts.some(({ types }) => types?.includes('integer'));
  }

  /** A location at which no schema applies, and which has no other below it. */
  get nowhere(): DataLocation {
    this.empty ??= this.schemas.roots.length === 0 ? this : new DataLocation(this.settings, new ApplicableSchemas([]));
    return this.empty;
  }

  member(key: string): DataLocation {
    if (this.below.length > 0 || this.schemas.roots.length === 0) return this.towardsSample(key);
    let location = this.members.get(key);
    if (!location) {
      const isTag = this.schemas.parts.some(({ discriminator }) => discriminator?.propertyName === key);
      location = new DataLocation(this.settings, this.schemas.member(key), [], isTag);
      this.members.set(key, location);
    }
    return location;
  }

  item(index: number): DataLocation {
    const at = Math.min(index, this.tupleLength);
    if (this.below.length > 0 || this.schemas.roots.length === 0) return this.towardsSample(String(index));
    this.items[at] ??= new DataLocation(this.settings, this.schemas.item(at));
    return this.items[at];
  }

  /** Whether more than the type of such a scalar matters. */
  looksAt(type: SchemaType): boolean {
    return this.looksAtScalars || (this.wantsIntegers && type === 'number');
  }

  /** The numbers of the checks that a scalar fails, as text. */
  failedChecks(value: Scalar): string {
    let failed = '';
    for (let index = 0; index < this.checks.length; index++) {
      if (!this.settings.validator.accepts(this.checks[index], value)) failed += `${index} `;
    }
    return failed;
  }

  /** What else matters of a scalar. */
  labelOf(type: SchemaType, value: Scalar): string {
    if (this.isTag && typeof value === 'string') return `tag ${value}`;
    const isInteger = type === 'number' && isNumber(value) && isFiniteNumber(value) && isWhole(value);
    const label = isInteger ? 'whole number' : type;
    return this.settings.examples && !isUsefulExample(value) ? `empty ${label}` : label;
  }

  private towardsSample(key: string): DataLocation {
    if (key !== this.below[0]) return this.nowhere;
    const location = this.members.get(key) ?? new DataLocation(this.settings, this.schemas, this.below.slice(1));
    this.members.set(key, location);
    return location;
  }
}

/** The keywords of a schema that look at the content of a scalar, as schemas of their own. */
function checksOf(part: SchemaNode, { formats }: Detection): SchemaNode[] {
  const { origin, format } = part;
  const present = SCALAR_KEYWORDS.filter((keyword) => part[keyword] !== undefined);
  const checks: SchemaNode[] = [];
  if (present.length > 0) checks.push({ origin, ...Object.fromEntries(present.map((name) => [name, part[name]])) });
  if (format !== undefined && (part.assertsFormat || formats)) checks.push({ origin, format, assertsFormat: true });
  return checks;
}
