/** A part of a language's run-time support, which an output gets only if it uses it. */
export interface SupportPart {
  readonly name: string;
  readonly text: string;
}

const COMMENT_OR_STRING = /\/\*.*?\*\/|(?:\/\/|# )[^\n]*|""".*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'/gs;

/** The identifiers in Java, C# or Python code, without those in its comments and strings. */
export function identifiersIn(code: string): Set<string> {
  return new Set(code.replace(COMMENT_OR_STRING, ' ').match(/[A-Za-z_]\w*/g));
}

/** The parts that these identifiers name and those that they use in turn, in their own order. */
export function partsUsedBy(identifiers: Iterable<string>, parts: readonly SupportPart[]): SupportPart[] {
  const byName = new Map(parts.map((part) => [part.name, part]));
  const used = new Set([...identifiers].filter((name) => byName.has(name)));
  for (const name of used) {
    for (const other of identifiersIn((byName.get(name) as SupportPart).text)) if (byName.has(other)) used.add(other);
  }
  return parts.filter(({ name }) => used.has(name));
}
