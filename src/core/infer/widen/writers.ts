import type { Dialect } from '../../schema/dialect.ts';
import type { Resource, SchemaLocation } from '../../schema/location.ts';
import type { SchemaNode } from '../../schema/node.ts';
import { conventionsOf } from '../conventions.ts';
import type { NewDefinitions } from '../definitions.ts';
import type { InferSettings } from '../options.ts';
import { StatisticsWriter } from '../schema-writer.ts';

export function dialectOf(node: SchemaNode): Dialect {
  return (node.origin as SchemaLocation).resource.dialect;
}

/** A schema writer for each part of a file, as an embedded schema may have a dialect of its own. */
export class SchemaWriters {
  private readonly writers = new Map<Resource, StatisticsWriter>();

  constructor(
    private readonly options: InferSettings,
    private readonly definitions: NewDefinitions,
  ) {}

  at(node: SchemaNode): StatisticsWriter {
    const { resource } = node.origin as SchemaLocation;
    let writer = this.writers.get(resource);
    if (!writer) {
      // Below an `$id` of its own, a pointer cannot reach the definitions of the file.
      const definitions = resource.root.parent ? undefined : this.definitions;
      writer = new StatisticsWriter(this.options, conventionsOf(resource.dialect, this.options), definitions);
      this.writers.set(resource, writer);
    }
    return writer;
  }
}
