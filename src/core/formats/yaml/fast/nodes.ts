// The syntax tree of a scanned text. A collection's entries are made when they are first asked for.

import type { ScalarStyle } from 'js-yaml';
import type { Pair, YamlNode } from '../syntax.ts';
import type { ScannedYaml } from './scanned.ts';
import {
  COLUMN_SHIFT,
  END,
  EXTRA,
  FLOW,
  isBlockScalar,
  KIND,
  MAPPING,
  nextNode,
  SEQUENCE,
  START,
  WORDS_PER_NODE,
} from './tape.ts';
import { textAt } from './text.ts';

export function nodeAt(yaml: ScannedYaml, node: number): YamlNode {
  const { bytes, tape, dialect } = yaml;
  const word = tape[node];
  if ((word & KIND) === MAPPING) return new LazyMapping(yaml, node);
  if ((word & KIND) === SEQUENCE) return new LazySequence(yaml, node);
  const start = tape[node + START];
  const end = tape[node + END];
  const body = isBlockScalar(word) ? { indent: word >> COLUMN_SHIFT, end: tape[node + EXTRA] } : undefined;
  const style = (word & KIND) as ScalarStyle;
  return { kind: 'scalar', start, end, contentStart: start, style, text: textAt(bytes, tape, node), dialect, body };
}

class LazyCollection {
  readonly lacksAnchors = true;
  readonly start: number;
  readonly contentStart: number;
  readonly end: number;
  readonly flow: boolean;

  constructor(
    private readonly yaml: ScannedYaml,
    private readonly node: number,
  ) {
    this.start = yaml.tape[node + START];
    this.contentStart = this.start;
    this.end = yaml.tape[node + END];
    this.flow = (yaml.tape[node] & FLOW) !== 0;
  }

  /** For a mapping, keys and values in turn. */
  protected children(): YamlNode[] {
    const { yaml, node } = this;
    const children: YamlNode[] = [];
    for (let child = node + WORDS_PER_NODE; child < yaml.tape[node + EXTRA]; child = nextNode(yaml.tape, child)) {
      yaml.listener.step();
      children.push(nodeAt(yaml, child));
    }
    return children;
  }
}

class LazySequence extends LazyCollection {
  readonly kind = 'sequence';
  private made?: YamlNode[];

  get items(): YamlNode[] {
    this.made ??= this.children();
    return this.made;
  }
}

class LazyMapping extends LazyCollection {
  readonly kind = 'mapping';
  private made?: Pair[];

  get pairs(): Pair[] {
    if (!this.made) {
      const children = this.children();
      this.made = [];
      for (let index = 0; index < children.length; index += 2)
        this.made.push({ key: children[index], value: children[index + 1] });
    }
    return this.made;
  }
}
