// This folder has a file for each job of the library, and `files/` runs those jobs for the commands. Start at a short one,
// such as `rearrange.ts`. This file checks the arguments and options that a caller in JavaScript could get wrong.

import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { Source } from '../core/diagnostics/source.ts';
import { nearest, quote } from '../core/diagnostics/words.ts';
import { Bytes } from '../core/platform/platform.ts';

/** What one argument or option may be. */
export interface Rule {
  /** The description of a good value completes the message "must be …". */
  readonly wanted: string;
  accepts(value: unknown): boolean;
  /** Whether one string stands for a list of one. */
  readonly isList?: boolean;
}

/** A rule for each option, so that the compiler refuses one that has none. Only commands may pass `onRead`. */
export type Rules<Options> = { readonly [Name in keyof Options as Exclude<Name, 'onRead'>]-?: Rule };

export const BOOLEAN: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const STRING: Rule = { wanted: 'a string', accepts: (value) => typeof value === 'string' };
export const NUMBER: Rule = { wanted: 'a number', accepts: (value) => typeof value === 'number' };
export const FUNCTION: Rule = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
export const ARRAY: Rule = { wanted: 'an array', accepts: Array.isArray };
export const ANYTHING: Rule = { wanted: 'a value', accepts: () => true };
export const OBJECT: Rule = {
  wanted: 'an object',
  accepts: (value) => Object.prototype.toString.call(value) === '[object Object]',
};
export const STRINGS: Rule = {
  wanted: 'a string or an array of strings',
  accepts: (value) => typeof value === 'string' || (Array.isArray(value) && Array.from(value).every(STRING.accepts)),
  isList: true,
};
export const ITERABLE: Rule = {
  wanted: 'an array or another iterable',
  accepts: (value) =>
    typeof value === 'object' && value !== null && Symbol.iterator in value && !(value instanceof Map),
};

export function wholeNumber(least: number): Rule {
  return {
    wanted: least === -Infinity ? 'a whole number' : `a whole number from ${least} up`,
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= least,
  };
}

export function oneOf(choices: readonly string[]): Rule {
  const wanted = choices.map((choice) => quote(choice)).join(', ');
  return {
    wanted: choices.length > 1 ? `one of ${wanted}` : wanted,
    accepts: (value) => choices.includes(value as string),
  };
}

export function either(first: Rule, second: Rule): Rule {
  return {
    wanted: `${first.wanted} or ${second.wanted}`,
    accepts: (value) => first.accepts(value) || second.accepts(value),
  };
}

/** An option that takes a list, and one string for a list of one. */
export function listOf(option: string | readonly string[] | undefined): readonly string[] {
  return typeof option === 'string' ? [option] : (option ?? []);
}

export function usageError(message: string): JsonKnifeError {
  return new JsonKnifeError(message, { code: 'usage' });
}

export function checkArgument(name: string, value: unknown, rule: Rule): void {
  if (!rule.accepts(value)) throw usageError(`${name} must be ${rule.wanted}, not ${describe(value)}`);
}

/** Texts are read as UTF-8, in which half of a surrogate pair would turn into another character. */
export function checkText(file: string, text: unknown): void {
  const index = typeof text === 'string' ? text.search(/\p{Surrogate}/u) : -1;
  if (index < 0) return;
  const before = (text as string).slice(0, index);
  throw new JsonKnifeError('the text has half of a surrogate pair, which is no character', {
    code: 'encoding',
    place: new Source(file, before).place(Bytes.byteLength(before)),
  });
}

/** A checked copy of the options of the function `caller`, in which each list is an array. */
export function checkOptions<Options extends object>(caller: string, options: Options, rules: Rules<Options>): Options {
  checkArgument(`the options of ${caller}`, options, OBJECT);
  const known: Readonly<Record<string, Rule>> = rules;
  const checked: Record<string, unknown> = {};
  for (const name in options) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(known, name)) throw unknownOption(caller, name, Object.keys(known));
    checkArgument(`the option ${name}`, value, known[name]);
    checked[name] = known[name].isList && typeof value === 'string' ? [value] : value;
  }
  return checked as Options;
}

/** The value of an option that has several names. */
export function synonymValue<Value>(byName: Readonly<Record<string, Value | undefined>>): Value | undefined {
  const [first, ...others] = Object.entries(byName).filter(([, value]) => value !== undefined);
  const conflicting = others.find(([, value]) => value !== first[1]);
  if (conflicting) throw usageError(`the options ${first[0]} and ${conflicting[0]} contradict each other`);
  return first?.[1];
}

function unknownOption(caller: string, name: string, names: readonly string[]): JsonKnifeError {
  const close = nearest(name.replace(/[-_]/g, ''), names);
  const advice = close ? `did you mean ${quote(close)}?` : `its options are ${names.toSorted().join(', ')}`;
  return usageError(`${caller} has no option ${quote(name)}; ${advice}`);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'number') return `the number ${value}`;
  if (value === null || value === undefined || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) {
    const index = value.findIndex((item) => typeof item !== 'string');
    return index < 0 || Array.isArray(value[index]) ? 'an array' : `an array with ${describe(value[index])}`;
  }
  return describeKind(value);
}

/** Names what a value is for a message: `a function`, `an object`, `a Promise`. */
export function describeKind(value: unknown): string {
  if (typeof value !== 'object') return value === undefined ? 'undefined' : `a ${typeof value}`;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
