/**
 * The scanner records each node as four integers, a collection before its entries and a key before its value. The
 * words are the node's kind with its flags and column, its first byte, the byte after its last, and `extra`.
 */
export type YamlTape = Int32Array;

export const WORDS_PER_NODE = 4;
export const START = 1;
export const END = 2;
/** For a collection, the index of the node after it. For a block scalar, the end of its lines, blank ones included. */
export const EXTRA = 3;

// The kinds of scalars have the numbers of js-yaml's styles.
export const PLAIN = 1;
export const SINGLE_QUOTED = 2;
export const DOUBLE_QUOTED = 3;
export const LITERAL = 4;
export const FOLDED = 5;
export const SEQUENCE = 6;
export const MAPPING = 7;
export const KIND = 7;

/** A collection in brackets. */
export const FLOW = 8;
/** A scalar whose bytes are not its text: it has escapes or several lines. */
export const ENCODED = 16;
/** A scalar with a character that JSON escapes. */
export const NEEDS_ESCAPES = 32;
/** A plain scalar that may be something other than a string, to us or to another reader; or a mapping with such a key. */
export const MAYBE_TYPED = 64;
/** Above the flags stands the column of a block collection's entries, or of a block scalar's lines. */
export const COLUMN_SHIFT = 8;

export function nextNode(tape: YamlTape, node: number): number {
  return (tape[node] & KIND) >= SEQUENCE ? tape[node + EXTRA] : node + WORDS_PER_NODE;
}

export function isBlockScalar(word: number): boolean {
  return (word & KIND) === LITERAL || (word & KIND) === FOLDED;
}
