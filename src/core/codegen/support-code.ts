/** A part of a language's run-time support, which an output gets only if it uses it. */
export interface SupportPart {
  readonly name: string;
  readonly text: string;
  /** Pieces of the text, such as the methods of a class, that go unless something mentions their name. */
  readonly optional?: readonly SupportPart[];
}

const COMMENT_OR_STRING = /\/\*.*?\*\/|(?:\/\/|# )[^\n]*|""".*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'/gs;

/** The identifiers in Java, C# or Python code, without those in its comments and strings. */
export function identifiersIn(code: string): Set<string> {
  return new Set(code.replace(COMMENT_OR_STRING, ' ').match(/[A-Za-z_]\w*/g));
}

/** The parts that these identifiers name and those that they use in turn, in their own order. */
export function partsUsedBy(identifiers: Iterable<string>, parts: readonly SupportPart[]): SupportPart[] {
  const used = new Set(identifiers);
  for (;;) {
    const kept = parts.filter(({ name }) => used.has(name)).map((part) => withoutUnused(part, used));
    const known = used.size;
    for (const { text } of kept) for (const name of identifiersIn(text)) used.add(name);
    if (used.size === known) return kept;
  }
}

function withoutUnused({ name, text, optional = [] }: SupportPart, used: ReadonlySet<string>): SupportPart {
  const unused = optional.filter((piece) => !used.has(piece.name));
  return {
    name,
    text: unused.reduce((rest, piece) => rest.replace(`\n\n${piece.text}`, '').replace(`${piece.text}\n\n`, ''), text),
  };
}
