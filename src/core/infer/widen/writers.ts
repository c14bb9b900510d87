import type { Dialect } from '../../schema/dialect.ts';
import type { Resource, SchemaLocation } from '../../schema/location.ts';
import type { SchemaNode } from '../../schema/node.ts';
import type { Definitions } from '../definitions.ts';
import { Describer } from '../describer.ts';
import type { InferOptions } from '../options.ts';
import { spellingOf } from '../spelling.ts';

export function dialectOf(node: SchemaNode): Dialect {
  return (node.origin as SchemaLocation).resource.dialect;
}

/** A describer for each part of a file, as an embedded schema may have a dialect of its own. */
export class Writers {
  private readonly describers = new Map<Resource, Describer>();

  constructor(
    private readonly options: InferOptions,
    private readonly definitions: Definitions,
  ) {}

  at(node: SchemaNode): Describer {
    const { resource } = node.origin as SchemaLocation;
    let describer = this.describers.get(resource);
    if (!describer) {
      // Below an `$id` of its own, a pointer cannot reach the definitions of the file.
      const definitions = resource.root.parent ? undefined : this.definitions;
      describer = new Describer(this.options, spellingOf(resource.dialect, this.options), definitions);
      this.describers.set(resource, describer);
    }
    return describer;
  }
}
