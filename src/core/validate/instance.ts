import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import type { Plain } from '../value/plain.ts';
import { childOf, type Path } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { Passes } from './evaluated.ts';
import type { PlainObject } from './projection.ts';
import type { Violation } from './violation.ts';

/** A place in the data that is being explained. */
export class Instance {
  private children?: Map<string, Instance>;
  private names?: Map<string, Instance>;

  constructor(
    readonly value: Value,
    readonly data: Plain,
    readonly path: Path = [],
  ) {}

  child(key: string): Instance {
    this.children ??= new Map();
    let child = this.children.get(key);
    if (!child) {
      child = new Instance(childOf(this.value, key) as Value, (this.data as PlainObject)[key], [...this.path, key]);
      this.children.set(key, child);
    }
    return child;
  }

  /** A key as a value of its own, for `propertyNames`. */
  name(key: string): Instance {
    this.names ??= new Map();
    if (!this.names.has(key)) this.names.set(key, new Instance(key, key, [...this.path, key]));
    return this.names.get(key) as Instance;
  }

  /** The instance at a path from the root that passes through this one. */
  descend(path: Path): Instance {
    return path.slice(this.path.length).reduce((owner: Instance, key) => owner.child(key), this);
  }
}

/** What the parts of the explainer need from the whole. */
export interface ExplainContext {
  readonly verbose: boolean;
  /** The members of a container need no explaining once this many violations have been found in them. */
  readonly enough: number;
  readonly passes: Passes;
  readonly patterns: PatternMatcher;
  readonly step: () => void;
  explain(node: SchemaNode, instance: Instance): Violation[];
}
