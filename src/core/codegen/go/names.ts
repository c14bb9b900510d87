import { MAYBE_NEW, withKnownLetters } from '../naming/members.ts';
import { capitalize, type Words } from '../naming/words.ts';

const INITIALISMS = new Set(
  `ACL API ASCII CPU CSS DNS EOF GUID HTML HTTP HTTPS ID IP JSON LHS QPS RAM RHS RPC SLA SMTP SQL SSH TCP TLS TTL UDP UI
  UID URI URL UTF8 UUID VM XML XMPP XSRF XSS`.split(/\s+/),
);

const KEYWORDS = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map package range
  return select struct switch type var`.split(/\s+/),
);

const NOT_ASCII = /[^ -~]/;
/** The words as the tail of a name, which may start with a digit. */
export function joinWords(words: Words): string {
  const isShouted = words.every((word) => word === word.toUpperCase());
  const name = words
    .map((word) => (INITIALISMS.has(word.toUpperCase()) ? word.toUpperCase() : isShouted ? word.toLowerCase() : word))
    .map(capitalize)
    .join('');
  return withKnownLetters(name);
}

/** Only a name that starts with a capital is exported, so `2fa` and `名前` get an `X` in front. */
export function exportedName(words: Words): string {
  const name = joinWords(words);
  return isExported(name) ? name : `X${name}`;
}

export function isExported(name: string): boolean {
  return NOT_ASCII.test(name) ? /^\p{Lu}[\p{L}\p{Nd}_]*$/u.test(name) : /^[A-Z]\w*$/.test(name);
}

export function isIdentifier(name: string): boolean {
  return isExported(`X${name}`) && /^[^\d]/.test(name) && name !== '_' && !KEYWORDS.has(name);
}

/** `OrderID` in `Order` is `ID`, while `Orders` stays. */
export function withoutParent(name: string, parent: string): string {
  const rest = name.slice(parent.length);
  return name.startsWith(parent) && isExported(rest) ? rest : name;
}

/** The first letter of the type, unless the methods use that letter for something else. */
export function receiverOf(typeName: string): string {
  return /^[A-QS-VX-Z]/.test(typeName) ? typeName[0].toLowerCase() : 'v';
}

/** Whether encoding/json accepts the key as the name in a struct tag. */
export function fitsTag(key: string): boolean {
  const rest = key.replace(/[\w!#$%&()*+\-./:<=>?@[\]^{|}~ ]/g, '');
  return key !== '' && (rest === '' || (/^[\p{L}\p{Nd}]+$/u.test(rest) && rest.search(MAYBE_NEW) < 0));
}
