import { withKnownLetters } from '../naming/members.ts';
import type { NamingRules } from '../naming/module.ts';
import { pascalCase, type Words } from '../naming/words.ts';
import { needsDeclaration } from '../plans/bindings/bind.ts';
import { LIBRARY_NAMES, PYTHON_SUPPORT } from './support.ts';

const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** In the body of a class, a field of such a name would hide what its annotations, defaults and methods use. */
const HIDDEN_BY_FIELDS = new Set(
  'bool dataclasses datetime dict float from_json int list object self staticmethod str to_json'.split(' '),
);

export const PYTHON_RULES: NamingRules = {
  prefer: 'title',
  reserved: [...KEYWORDS, ...LIBRARY_NAMES, ...PYTHON_SUPPORT.map(({ name }) => name), 'Exception', 'ValueError'],
  spell: (words) => identifier(pascalCase(words), 'Type'),
  isLegal: (name) => /^[A-Z]\w*$/.test(name),
  // `Root.from_json(None).to_json()` needs a class around the nullable.
  needsName: (type) =>
    needsDeclaration(type) || (type.kind === 'nullable' && type.definition?.origin.path.length === 0),
};

/** Python compares identifiers in the form NFKC. */
function identifier(name: string, beforeDigit: string): string {
  return withKnownLetters(name.normalize('NFKC')).replace(/^(?=\p{Nd})/u, beforeDigit);
}

export function snakeCase(words: Words): string {
  const name = identifier(words.join('_').toLowerCase(), 'value_');
  return KEYWORDS.has(name) || HIDDEN_BY_FIELDS.has(name) ? `${name}_` : name;
}

export function constantName(words: Words): string {
  return identifier(words.join('_').toUpperCase(), 'VALUE_');
}

export function isModuleName(name: string): boolean {
  return name.split('.').every((part) => /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(part) && !KEYWORDS.has(part));
}
