import { JsonKnifeError } from '../diagnostics/error.ts';
import { type Resource, type SchemaLocation, splitFragment } from './location.ts';
import type { OpenNode } from './node.ts';

/** Each dynamic scope copies the schemas below it, so their number has to be bounded. */
const MAX_SCOPES = 2000;

/** The outermost dynamic anchor of each name on the way to a schema, and the nodes linked under those anchors. */
export class DynamicScope {
  readonly nodes = new Map<SchemaLocation, OpenNode>();
  private readonly inner = new Map<Resource, DynamicScope>();

  constructor(
    private readonly anchors: ReadonlyMap<string, SchemaLocation> = new Map(),
    /** Shared by all the scopes of one graph. */
    private readonly total = { scopes: 0 },
  ) {}

  /** The scope of a schema that is reached from this one. */
  enter(location: SchemaLocation): DynamicScope {
    const { resource } = location;
    if (resource.dynamicAnchors.size === 0) return this;
    const known = this.inner.get(resource);
    if (known) return known;
    const anchors = new Map([...resource.dynamicAnchors, ...this.anchors]);
    const scope = anchors.size === this.anchors.size ? this : new DynamicScope(anchors, this.total);
    if (scope !== this && ++this.total.scopes > MAX_SCOPES) {
      throw new JsonKnifeError('the dynamic anchors of this schema go past the limit of 2,000 scopes', {
        code: 'limit',
        place: location.place(),
      });
    }
    this.inner.set(resource, scope);
    return scope;
  }

  /** A reference is dynamic only when the place that it names statically is a dynamic anchor itself. */
  targetOf(text: string, named: SchemaLocation): SchemaLocation {
    const [, name] = splitFragment(text);
    return (named.resource.dynamicAnchors.get(name) === named && this.anchors.get(name)) || named;
  }
}
