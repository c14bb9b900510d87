import { replaceChildren } from '../schema/copy.ts';
import { type Discriminator, keywordPath, type OpenNode, type SchemaNode } from '../schema/node.ts';
import { addsNull } from '../schema/nullable.ts';
import { branchFor, ownValues, taggedBranches } from '../schema/tags.ts';
import { conjuncts, dereference, inPlaceChildren } from '../schema/walk.ts';

/** Ways of reading an OpenAPI schema that depart from the specification as most servers and authors do. */
export interface ReadingOptions {
  /** The tag of a `discriminator` picks one branch, which the value must satisfy. An unknown tag is an error. */
  readonly discriminator?: boolean;
  /** `nullable: true` allows `null` wherever it is written, also with no `type` beside it. */
  readonly lenientNullable?: boolean;
}

function mayRefuseNull(node: SchemaNode): boolean {
  return ownValues(node) !== undefined || node.types?.includes('null') === false || inPlaceChildren(node).length > 0;
}

interface Task {
  readonly node: SchemaNode;
  readonly copy: OpenNode;
  /** The schemas with a discriminator whose branch has been picked already for this value. */
  readonly decided: readonly SchemaNode[];
}

/**
 * Copies schemas so that the copies mean by the specification what the originals mean in another reading. A
 * discriminator becomes a required tag with an `enum`, and an `if` for each branch; a lenient `nullable` becomes an
 * `if` as well. The copies keep their `origin`, and whatever works on a graph works on them.
 */
export class Reading {
  private readonly copies = new Map<SchemaNode, Task[]>();
  private readonly made = new Set<SchemaNode>();
  private readonly tasks: Task[] = [];
  private filled = 0;

  constructor(private readonly options: ReadingOptions) {}

  /** A copy is given back as it is. */
  of(node: SchemaNode): SchemaNode {
    if (this.made.has(node)) return node;
    const copy = this.copyOf(node, []);
    // The timer on patterns may cut this off, so a task counts as done only when it is, and can be done twice.
    for (; this.filled < this.tasks.length; this.filled++) this.fill(this.tasks[this.filled]);
    return copy;
  }

  private make(node: OpenNode): OpenNode {
    this.made.add(node);
    return node;
  }

  private copyOf(node: SchemaNode, outer: readonly SchemaNode[]): SchemaNode {
    const decided = this.options.discriminator ? decidedAt(node, outer) : outer;
    const copies = this.copies.get(node) ?? [];
    const known = copies.find(
      (other) => other.decided.length === decided.length && decided.every((one) => other.decided.includes(one)),
    );
    if (known) return known.copy;
    const task = { node, decided, copy: this.make({ origin: node.origin }) };
    this.tasks.push(task);
    this.copies.set(node, [...copies, task]);
    return task.copy;
  }

  private fill({ node, copy, decided }: Task): void {
    const { origin } = node;
    const rest: OpenNode = { ...node };
    replaceChildren(rest, {
      inPlace: (child) => this.copyOf(child, decided),
      member: (child) => this.copyOf(child, []),
    });
    if (this.options.discriminator && node.discriminator) this.followTag(node, rest, decided);
    if (this.options.lenientNullable && addsNull(node, { lenient: true }) && mayRefuseNull(node)) {
      Object.assign(copy, {
        default: node.default,
        if: this.make({ origin, types: ['null'] }),
        ifFalse: this.make(rest),
      });
    } else Object.assign(copy, rest);
  }

  private followTag(node: SchemaNode, copy: OpenNode, decided: readonly SchemaNode[]): void {
    const { propertyName, defaultMapping } = node.discriminator as Discriminator;
    const branches = taggedBranches(node);
    const keyword = node.oneOf ? 'oneOf' : 'anyOf';
    const union = copy[keyword];
    if (branches.size === 0 && !defaultMapping) return;
    Object.assign(copy, { [keyword]: undefined, discriminator: undefined });
    if (decided.includes(node)) return;
    const origin = { ...node.origin, path: keywordPath(node, 'discriminator'), raw: true };
    const make = (keywords: Omit<OpenNode, 'origin'>): SchemaNode => this.make({ origin, ...keywords });
    const picked = (branch: SchemaNode): SchemaNode => this.copyOf(branch, [...decided, node]);
    const tagAmong = (tags: string[]): SchemaNode =>
      make({ required: [propertyName], properties: new Map([[propertyName, make({ enum: tags })]]) });
    const known = tagAmong([...branches.keys()]);
    const byTag = [
      defaultMapping ? make({ if: known, ifFalse: picked(branchFor(node, defaultMapping)) }) : known,
      ...Array.from(branches, ([tag, branch]) => make({ if: tagAmong([tag]), ifTrue: picked(branch) })),
    ];
    // Only an object can have a tag. Any other value is left to the union.
    const choice = make({
      if: make({ types: ['object'] }),
      ifTrue: make({ allOf: byTag }),
      ifFalse: union && this.make({ origin: node.origin, [keyword]: union }),
    });
    copy.allOf = [...(copy.allOf ?? []), choice];
  }
}

/** A schema that extends a parent with `allOf` is the branch, so the parent has nothing left to pick. */
function decidedAt(node: SchemaNode, outer: readonly SchemaNode[]): readonly SchemaNode[] {
  if (!node.ref && !node.allOf) return node.discriminator || inPlaceChildren(node).length > 0 ? outer : [];
  const isBranchOf = (parent: SchemaNode): boolean =>
    parent !== node &&
    parent.discriminator !== undefined &&
    [...taggedBranches(parent).values()].some((branch) => dereference(branch) === node);
  return [...new Set([...outer, ...conjuncts(node).filter(isBranchOf)])];
}
