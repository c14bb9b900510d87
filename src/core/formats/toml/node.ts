// The syntax tree of a TOML text, which serves values, positions and edits alike.
import type { Scalar } from '../../value/value.ts';
import type { Layout, Range } from '../document.ts';

/**
 * How a value is written. A table is a `section` under a `[header]` of its own (the root is one without a header),
 * `implied` by a longer header, made by `dotted` keys, or `inline` in braces. An array is in brackets, or is the
 * `sections` under `[[headers]]`.
 */
export type Form = 'scalar' | 'array' | 'sections' | 'section' | 'implied' | 'dotted' | 'inline';

export class TomlNode implements Layout {
  end: number;
  /** The last part of its key; -1 for an item and for the root. */
  keyStart = -1;
  keyEnd = -1;
  /** For the value of a `key = value` pair, where the whole dotted key starts. */
  pairStart = -1;
  /** For a section, where its header ends. */
  headerEnd = -1;
  scalar: Scalar = null;
  /** The text of a date or time, or of a number that JSON would spell otherwise. */
  spelling: string | undefined = undefined;
  members: Map<string, TomlNode> | undefined = undefined;
  /** The items of an array; for a section or an inline table, the values of its pairs in the order of the text. */
  entries: TomlNode[] | undefined = undefined;

  constructor(
    public form: Form,
    public start: number,
  ) {
    this.end = start;
  }

  get key(): Range | undefined {
    return this.keyStart < 0 ? undefined : { start: this.keyStart, end: this.keyEnd };
  }

  children(): ReadonlyMap<string, TomlNode> | undefined {
    if (this.members || !this.entries) return this.members;
    let items = indexedItems.get(this);
    if (!items) {
      items = new Map(this.entries.map((item, index) => [String(index), item]));
      indexedItems.set(this, items);
    }
    return items;
  }
}

/** Whether a node is written in one piece, as the value of a pair is. */
export function isValue({ form }: TomlNode): boolean {
  return form === 'scalar' || form === 'array' || form === 'inline';
}

const indexedItems = new WeakMap<TomlNode, Map<string, TomlNode>>();

export interface TomlSyntax {
  readonly text: string;
  /** The root, and then each table that has a header, in the order of the text. */
  readonly sections: readonly TomlNode[];
}
