// The words of a key, from which definitions and generated types get their names.

/** Runs of letters, marks and digits of any script, with the case that they had. */
export type Words = readonly string[];

const ASCII_WORD = /[A-Z]+(?=[A-Z][a-z]{2})|[A-Z]*[a-z0-9]+|[A-Z]+/g;
const NOT_ASCII = /[^ -~]/;

/** `parseHTTPHeader_v2` has parse, HTTP, Header and v2. Text with no letter or digit has none. */
export function splitWords(text: string): string[] {
  // Compiling the Unicode classes takes longer than naming a whole schema does.
  if (!NOT_ASCII.test(text))
    return (text.includes("'") ? text.replace(/(?<=\w)'(?=\w)/g, '') : text).match(ASCII_WORD) ?? [];
  const runs = text.normalize('NFKC').match(/[\p{L}\p{Nd}][\p{L}\p{Mn}\p{Mc}\p{Nd}]*/gu) ?? [];
  return runs.flatMap((run) => run.split(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u));
}

const SINGULAR_ENDINGS: readonly (readonly [RegExp, string])[] = [
  [/(?<=(?:cook|mov|cach|nich)i?e)s$/i, ''],
  [/(?<=[a-z]{2})ies$/, 'y'],
  [/(?<=ch|sh|ss|x|alias|status)es$/i, ''],
  [/(?<=[A-Za-z]{2}[^isu])s$/, ''],
];
const NOT_PLURAL = /^(?:alias|always|analytics|canvas|cors|https|kubernetes|news|series|species)$/i;

/** The words with the last one in the singular, if it is a regular English plural. */
export function singular(words: Words): Words | undefined {
  const last = words.at(-1) ?? '';
  const rule = NOT_PLURAL.test(last) ? undefined : SINGULAR_ENDINGS.find(([ending]) => ending.test(last));
  return rule && [...words.slice(0, -1), last.replace(...rule)];
}
