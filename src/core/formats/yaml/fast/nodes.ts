// The syntax tree of a scanned text. A collection's entries are made when they are first asked for.

import { isAscii } from 'node:buffer';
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

/** Turns an offset in bytes into the unit that a tree's offsets are to have. */
export type OffsetMap = (byteOffset: number) => number;

export function nodeAt(yaml: ScannedYaml, node: number, offsetOf: OffsetMap): YamlNode {
  const { bytes, tape, dialect } = yaml;
  const word = tape[node];
  if ((word & KIND) === MAPPING) return new LazyMapping(yaml, node, offsetOf);
  if ((word & KIND) === SEQUENCE) return new LazySequence(yaml, node, offsetOf);
  const start = offsetOf(tape[node + START]);
  const end = offsetOf(tape[node + END]);
  const body = isBlockScalar(word) ? { indent: word >> COLUMN_SHIFT, end: offsetOf(tape[node + EXTRA]) } : undefined;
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
    private readonly offsetOf: OffsetMap,
  ) {
    this.start = offsetOf(yaml.tape[node + START]);
    this.contentStart = this.start;
    this.end = offsetOf(yaml.tape[node + END]);
    this.flow = (yaml.tape[node] & FLOW) !== 0;
  }

  /** For a mapping, keys and values in turn. */
  protected children(): YamlNode[] {
    const { yaml, node } = this;
    const children: YamlNode[] = [];
    for (let child = node + WORDS_PER_NODE; child < yaml.tape[node + EXTRA]; child = nextNode(yaml.tape, child)) {
      yaml.listener.step();
      children.push(nodeAt(yaml, child, this.offsetOf));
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

const BLOCK_BITS = 10;
const BLOCK = 2 ** BLOCK_BITS;
/** Asking whether bytes are ASCII has a cost of its own, so it is asked of many blocks at once. */
const BLOCKS_PER_RUN = 32;

/** Maps offsets in UTF-8 to those in the string that it decodes to. */
export function utf16Offsets(bytes: Buffer): OffsetMap {
  const unitsIn = (start: number, end: number): number => {
    let units = 0;
    for (let at = start; at < end; at++) if ((bytes[at] & 0xc0) !== 0x80) units += bytes[at] >= 0xf0 ? 2 : 1;
    return units;
  };
  const blockStarts = new Int32Array((bytes.length >> BLOCK_BITS) + 2);
  let runIsAscii = false;
  for (let block = 0, start = 0; start <= bytes.length; block++, start += BLOCK) {
    if (block % BLOCKS_PER_RUN === 0) runIsAscii = isAscii(bytes.subarray(start, start + BLOCK * BLOCKS_PER_RUN));
    const isPlain = runIsAscii || isAscii(bytes.subarray(start, start + BLOCK));
    blockStarts[block + 1] = blockStarts[block] + (isPlain ? BLOCK : unitsIn(start, start + BLOCK));
  }
  return (offset) => {
    const block = offset >> BLOCK_BITS;
    const start = block * BLOCK;
    const isPlain =
      blockStarts[block + 1] - blockStarts[block] === BLOCK &&
      start + BLOCK <= bytes.length &&
      bytes[start + BLOCK - 1] < 0x80;
    return blockStarts[block] + (isPlain ? offset - start : unitsIn(start, offset));
  };
}
