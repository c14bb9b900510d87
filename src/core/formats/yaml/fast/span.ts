// Values that are read from the scanner's tape when they are needed.

import {
  Annotated,
  Deferred,
  type JsonSink,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  type Value,
} from '../../../value/value.ts';
import { isAmbiguous } from '../plain.ts';
import { plainSpelling, quotedSpelling } from '../scalars.ts';
import { printAsJson } from './print-json.ts';
import { type ScannedYaml, scalarAt } from './scanned.ts';
import {
  END,
  EXTRA,
  isBlockScalar,
  KIND,
  MAPPING,
  MAYBE_TYPED,
  nextNode,
  PLAIN,
  SEQUENCE,
  START,
  WORDS_PER_NODE,
} from './tape.ts';
import { textAt } from './text.ts';

/** A collection that is still YAML text. */
class YamlSpan extends Deferred {
  constructor(
    private readonly yaml: ScannedYaml,
    private readonly node: number,
  ) {
    super();
  }

  get isArray(): boolean {
    return (this.yaml.tape[this.node] & KIND) === SEQUENCE;
  }

  override get mayHoldAnnotations(): boolean {
    return true;
  }

  override get mayHoldTags(): boolean {
    return false;
  }

  open(): LazyArray | LazyObject {
    return collectionAt(this.yaml, this.node, lazyValueAt);
  }

  build(): Value {
    return builtValueAt(this.yaml, this.node);
  }

  hash(): undefined {
    return undefined;
  }

  quickEquals(other: Deferred): true | undefined {
    return this.hasSameText(other) || undefined;
  }

  override hasSameText(other: Deferred): boolean {
    if (!(other instanceof YamlSpan)) return false;
    const [mine, theirs] = [this.yaml, other.yaml];
    if (mine === theirs && this.node === other.node) return true;
    // The first word has the column, on which the meaning of all lines but the first depends.
    if (mine.tape[this.node] !== theirs.tape[other.node] || mine.dialect.version !== theirs.dialect.version)
      return false;
    const [start, otherStart] = [mine.tape[this.node + START], theirs.tape[other.node + START]];
    const [end, otherEnd] = [this.textEnd(), other.textEnd()];
    return (
      end - start === otherEnd - otherStart && mine.bytes.compare(theirs.bytes, otherStart, otherEnd, start, end) === 0
    );
  }

  override printJson(printer: JsonSink): boolean {
    printAsJson(this.yaml, this.node, printer);
    return true;
  }

  /** The blank lines after a block scalar can be part of its value. */
  private textEnd(): number {
    const { tape } = this.yaml;
    const last = tape[this.node + EXTRA] - WORDS_PER_NODE;
    return isBlockScalar(tape[last]) ? tape[last + EXTRA] : tape[this.node + END];
  }
}

/** The value of a node with its spellings. Collections stay text. */
export function lazyValueAt(yaml: ScannedYaml, node: number): LazyValue {
  const word = yaml.tape[node];
  if ((word & KIND) >= SEQUENCE) {
    const span = new YamlSpan(yaml, node);
    const keys = word & MAYBE_TYPED ? ambiguousKeys(yaml, node) : undefined;
    return keys ? new Annotated(span, { keys }) : span;
  }
  const value = scalarAt(yaml, node);
  if ((word & KIND) === PLAIN && (word & MAYBE_TYPED) === 0) return value;
  const text = typeof value === 'string' ? value : textAt(yaml.bytes, yaml.tape, node);
  const spelling = (word & KIND) === PLAIN ? plainSpelling(text, value, yaml.dialect) : quotedSpelling(text);
  return spelling ? new Annotated(value, { spelling }) : value;
}

export function builtValueAt(yaml: ScannedYaml, node: number): Value {
  return (yaml.tape[node] & KIND) >= SEQUENCE ? collectionAt(yaml, node, builtValueAt) : scalarAt(yaml, node);
}

function collectionAt<V>(
  yaml: ScannedYaml,
  node: number,
  valueAt: (yaml: ScannedYaml, node: number) => V,
): V[] | Map<string, V> {
  const { bytes, tape, listener } = yaml;
  const end = tape[node + EXTRA];
  if ((tape[node] & KIND) === MAPPING) {
    const members = new Map<string, V>();
    for (let key = node + WORDS_PER_NODE; key < end; key = nextNode(tape, key + WORDS_PER_NODE)) {
      listener.step();
      members.set(textAt(bytes, tape, key), valueAt(yaml, key + WORDS_PER_NODE));
    }
    return members;
  }
  const items: V[] = [];
  for (let item = node + WORDS_PER_NODE; item < end; item = nextNode(tape, item)) {
    listener.step();
    items.push(valueAt(yaml, item));
  }
  return items;
}

function ambiguousKeys({ bytes, tape }: ScannedYaml, mapping: number): Map<string, string> | undefined {
  let keys: Map<string, string> | undefined;
  for (let key = mapping + WORDS_PER_NODE; key < tape[mapping + EXTRA]; key = nextNode(tape, key + WORDS_PER_NODE)) {
    const text = tape[key] & MAYBE_TYPED ? textAt(bytes, tape, key) : undefined;
    if (text !== undefined && isAmbiguous(text)) keys = (keys ?? new Map()).set(text, text);
  }
  return keys;
}
