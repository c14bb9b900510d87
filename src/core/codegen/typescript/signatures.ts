import { matches } from '../../schema/patterns.ts';
import { isMap } from '../model/inspect.ts';
import type { ObjectType, PatternMember, Type } from '../model/types.ts';
import { PLAIN } from '../model/unions.ts';

/** An index signature. TypeScript wants it to cover the known properties that it matches, so `types` has theirs too. */
export interface Signature {
  readonly key: string;
  readonly types: readonly Type[];
  readonly coversOptional: boolean;
  /** The patterns whose types it cannot enforce, because other keys may hold anything. */
  readonly unenforced: readonly PatternMember[];
}

const UNKNOWN: Type = { ...PLAIN, kind: 'unknown' };
const PREFIX_PATTERN = /^\^((?:[\w:@-]|\\[-._])+)(?:\.\*\$?)?$/;
const EVERY_KEY = /^(?:\^|\.|\^?\(?\.[*+]\)?\$?|)$/;

/** With `closed`, a schema that is silent about other keys is taken to have none. */
export function signaturesOf(object: ObjectType, closed: boolean): Signature[] {
  const { patterns, properties } = object;
  const isSilent = object.extra === undefined && closed && !(isMap(object) && patterns.length === 0);
  const coversAll = patterns.some(({ pattern }) => EVERY_KEY.test(pattern.source));
  const extra = isSilent || coversAll || object.extra?.kind === 'never' ? undefined : (object.extra ?? UNKNOWN);
  const signature = (key: string, types: readonly Type[], covered: typeof properties): Signature => ({
    key,
    types: [...types, ...covered.map(({ type }) => type)],
    coversOptional: covered.some(({ required }) => !required),
    unenforced: [],
  });
  const prefixes = extra === undefined || extra.kind === 'unknown' ? prefixesOf(patterns) : undefined;
  const prefixed = (prefixes ?? []).map((prefix, index) => {
    const covered = properties.filter(({ key }) => matches(patterns[index].pattern, key));
    return signature(`\`${prefix}\${string}\``, [patterns[index].type], covered);
  });
  const loose = prefixes ? [] : patterns.filter(({ type }) => type.kind !== 'never');
  if (extra?.kind === 'unknown') {
    const isTelling = ({ types }: Signature): boolean => types[0].kind !== 'unknown';
    const unenforced = loose.filter(({ type }) => type.kind !== 'unknown');
    return [...prefixed.filter(isTelling), { ...signature('string', [extra], []), unenforced }];
  }
  const types = [...loose.map(({ type }) => type), ...(extra ? [extra] : [])];
  return types.length > 0 ? [signature('string', types, properties)] : prefixed;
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
