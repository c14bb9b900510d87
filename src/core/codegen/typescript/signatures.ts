import { matches } from '../../schema/patterns.ts';
import { plainType } from '../model/plain.ts';
import type { ObjectType, PatternMember, Property, Type } from '../model/types.ts';
import { matchesEveryKey } from '../plans/members.ts';
import { isRecord } from './cases.ts';

export interface IndexSignature {
  readonly key: string;
  readonly types: readonly Type[];
  /** The known properties that the key matches. TypeScript wants the signature to cover their types too. */
  readonly properties: readonly Property[];
  /** The patterns whose types it cannot enforce, because other keys may hold anything. */
  readonly unenforced: readonly PatternMember[];
}

const UNKNOWN: Type = plainType('unknown');
const PREFIX_PATTERN = /^\^((?:[\w:@/-]|\\[-._/])+)(?:\.\*\$?)?$/;

/** With `closed`, a schema that is silent about other keys is taken to have none. */
export function signaturesOf(object: ObjectType, closed: boolean): IndexSignature[] {
  const { patterns, properties } = object;
  const isSilent = object.extra === undefined && closed && !(isRecord(object) && patterns.length === 0);
  const coversAll = patterns.some(({ pattern }) => matchesEveryKey(pattern));
  const extra = isSilent || coversAll || object.extra?.kind === 'never' ? undefined : (object.extra ?? UNKNOWN);
  const prefixes = extra === undefined || extra.kind === 'unknown' ? prefixesOf(patterns) : undefined;
  const prefixed = (prefixes ?? []).map((prefix, index): IndexSignature => {
    const covered = properties.filter(({ key }) => matches(patterns[index].pattern, key));
    return { key: `\`${prefix}\${string}\``, types: [patterns[index].type], properties: covered, unenforced: [] };
  });
  const loose = prefixes ? [] : patterns.filter(({ type }) => type.kind !== 'never');
  if (extra?.kind === 'unknown') {
    const isTelling = ({ types }: IndexSignature): boolean => types[0].kind !== 'unknown';
    const unenforced = loose.filter(({ type }) => type.kind !== 'unknown');
    return [...prefixed.filter(isTelling), { key: 'string', types: [extra], properties: [], unenforced }];
  }
  const types = [...loose.map(({ type }) => type), ...(extra ? [extra] : [])];
  return types.length > 0 ? [{ key: 'string', types, properties, unenforced: [] }] : prefixed;
}

/** The fixed starts of the keys, if every pattern is no more than that and no two overlap. */
function prefixesOf(patterns: readonly PatternMember[]): string[] | undefined {
  const prefixes = patterns.map(({ pattern }) => PREFIX_PATTERN.exec(pattern.source)?.[1].replaceAll('\\', ''));
  if (!prefixes.every((prefix) => prefix !== undefined)) return undefined;
  const overlap = prefixes.some((prefix, index) =>
    prefixes.some((other, at) => at !== index && other.startsWith(prefix)),
  );
  return overlap ? undefined : prefixes;
}
