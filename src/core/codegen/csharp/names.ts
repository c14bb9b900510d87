import { JsonKnifeError } from '../../diagnostics/error.ts';
import { quote } from '../../diagnostics/words.ts';
import { titleCase, withKnownLetters } from '../naming/members.ts';
import type { NamingRules } from '../naming/module.ts';
import type { Words } from '../naming/words.ts';
import { needsDeclaration } from '../plans/bindings/bind.ts';
import { CSHARP_SUPPORT, USINGS } from './support.ts';

const KEYWORDS = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else
  enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long
  namespace new null object operator out override params private protected public readonly ref return sbyte sealed short
  sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using
  virtual void volatile while`.split(/\s+/),
);
const INHERITED =
  'Equals Finalize FromJson GetHashCode GetType MemberwiseClone ReferenceEquals SourceJson ToJson ToString';
const MAX_NAME_LENGTH = 200;

/** What a property may not be called: the members of every class, and the classes whose methods it calls. */
export const RESERVED_MEMBERS = [...INHERITED.split(' '), ...CSHARP_SUPPORT.map(({ name }) => name)];

/** A class of the namespace would hide those that the code uses. Some others are too well known to reuse. */
const RESERVED_TYPES = [
  ...RESERVED_MEMBERS,
  ...USINGS.flatMap(([, names]) => names),
  ...'Boolean Exception JsonEnumValueAttribute Newtonsoft Object String System Value'.split(' '),
];

export const CSHARP_RULES: NamingRules = {
  prefer: 'title',
  reserved: RESERVED_TYPES,
  spell: (words) => identifier(words, 'Type'),
  isLegal: (name) => /^[A-Z]\w*$/.test(name),
  needsName: needsDeclaration,
};

export function memberName(words: Words): string {
  return identifier(words, 'Value');
}

function identifier(words: Words, beforeDigit: string): string {
  return withKnownLetters(titleCase(words))
    .replace(/^(?=\p{Nd})/u, beforeDigit)
    .slice(0, MAX_NAME_LENGTH);
}

export function checkNamespace(name = ''): string {
  if (name.split('.').every((part) => /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(part) && !KEYWORDS.has(part))) return name;
  throw new JsonKnifeError(`${quote(name)} cannot be the name of a C# namespace`, {
    code: 'usage',
    hint: 'write it like Shop.Model, with no keyword between the dots',
  });
}
