// Marks the parts of a value with where they stand, so that they can be recognised in what a filter makes of it.

import { annotationsOf, contentOf, tagOf } from '../value/annotations.ts';
import type { Path } from '../value/pointer.ts';
import {
  Annotated,
  clone,
  Deferred,
  isArray,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  open,
  typeName,
  type Value,
  type ValueAnnotations,
} from '../value/value.ts';

/** A part of the old value. Its members are made when they are first asked for. */
export class Origin {
  /**
   * The value, with this origin among its annotations. A filter carries those along as it does a YAML tag: with a value
   * that it passes on, and with a container in which it sets or deletes members.
   */
  readonly marked: Annotated;
  private made?: Origin[] | Map<string, Origin>;

  constructor(
    readonly value: LazyValue,
    readonly parent?: Origin,
    readonly key: string | number = '',
  ) {
    const content = contentOf(value);
    const annotations: MarkedAnnotations = { ...annotationsOf(value), origin: this };
    this.marked = new Annotated(isScalar(content) ? content : new MarkedContainer(this), annotations);
  }

  get path(): Path {
    return this.parent ? [...this.parent.path, String(this.key)] : [];
  }

  /** A scalar has no members. */
  get members(): readonly Origin[] | ReadonlyMap<string, Origin> | undefined {
    if (this.made) return this.made;
    const opened = open(this.value);
    if (isArray(opened)) this.made = opened.map((item, index) => new Origin(item, this, index));
    else if (!isScalar(opened)) {
      this.made = new Map(Array.from(opened, ([key, member]) => [key, new Origin(member, this, key)]));
    }
    return this.made;
  }
}

interface MarkedAnnotations extends ValueAnnotations {
  readonly origin?: Origin;
  /** For a computed value, the marked or tagged one whose place it takes. */
  readonly predecessor?: Annotated;
}

export function originOf(value: LazyValue): Origin | undefined {
  return value instanceof Annotated ? (value.annotations as MarkedAnnotations).origin : undefined;
}

export function predecessorOf(value: LazyValue): Annotated | undefined {
  return value instanceof Annotated ? (value.annotations as MarkedAnnotations).predecessor : undefined;
}

/** Marks a value that a filter has computed as taking the place of `old`, if that has a tag or an origin to hand down. */
export function succeeding(old: LazyValue, value: LazyValue): LazyValue {
  if (!(old instanceof Annotated) || value === old || originOf(value)) return value;
  const predecessor = tagOf(old) !== undefined || originOf(old) ? old : predecessorOf(old);
  if (!predecessor) return value;
  const annotations: MarkedAnnotations = { ...annotationsOf(value), predecessor };
  return new Annotated(contentOf(value), annotations);
}

/** Returns the origin of the value whose place a computed one takes. */
export function replacedOrigin(value: LazyValue): Origin | undefined {
  const predecessor = predecessorOf(value);
  return predecessor && (originOf(predecessor) ?? replacedOrigin(predecessor));
}

class MarkedContainer extends Deferred {
  private members?: LazyArray | LazyObject;

  constructor(private readonly origin: Origin) {
    super();
  }

  get isArray(): boolean {
    return typeName(this.origin.value) === 'array';
  }

  override get mayHoldAnnotations(): boolean {
    return true;
  }

  open(): LazyArray | LazyObject {
    const members = this.origin.members ?? [];
    this.members ??=
      'get' in members
        ? new Map(Array.from(members, ([key, { marked }]) => [key, marked]))
        : members.map(({ marked }) => marked);
    return this.members;
  }

  build(): Value {
    return clone(this.origin.value);
  }

  quickEquals(): undefined {
    return undefined;
  }

  hash(): undefined {
    return undefined;
  }
}
