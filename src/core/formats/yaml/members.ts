import { SCALAR_STYLE } from 'js-yaml';
import { follow, type MappingNode, type Pair, type YamlNode } from './syntax.ts';

export function isMergeKey(key: YamlNode): boolean {
  if (key.kind !== 'scalar' || key.text !== '<<') return false;
  return key.tag ? key.tag.name === '!!merge' : key.style === SCALAR_STYLE.PLAIN;
}

/** What a merge key's value names, in order of precedence. */
export function mergeSources(value: YamlNode): YamlNode[] {
  const content = follow(value);
  return content.kind === 'sequence' ? content.items : [value];
}

/** A scalar key is its text, whatever type that text would have as a value. A collection is no key. */
export function keyText(key: YamlNode): string | undefined {
  const content = follow(key);
  return content.kind === 'scalar' ? content.text : undefined;
}

/** The pair that gives each key of a checked mapping its value: own keys win, then earlier merge sources. */
export function membersOf(mapping: MappingNode): Map<string, Pair> {
  const members = new Map<string, Pair>();
  for (const pair of mapping.pairs) {
    if (!isMergeKey(pair.key)) {
      members.set(keyText(pair.key) ?? '', pair);
      continue;
    }
    for (const source of mergeSources(pair.value).map(follow)) {
      if (source.kind !== 'mapping') continue;
      for (const [key, merged] of membersOf(source)) if (!members.has(key)) members.set(key, merged);
    }
  }
  return members;
}
