// Reads and carries the tag and the spelling of a value. `Annotated` in value.ts says where they occur.

import { numberFromText } from './number.ts';
import {
  Annotated,
  Deferred,
  ExactNumber,
  isArray,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  open,
  type Spelling,
  type ValueAnnotations,
} from './value.ts';

/** The tags that say no more than the type of the value does: `!!str a` equals `a`. */
const TYPE_TAGS = new Set(['!', '!!str', '!!int', '!!float', '!!bool', '!!null', '!!seq', '!!map', '!!merge']);

/** Other readers refuse a file in which these tags have any other text. */
const TEXT_OF_TAG = new Map([
  ['!!binary', /^[A-Za-z\d+/\r\n]*={0,2}\s*$/],
  ['!!timestamp', /^\d{4}-\d\d?-\d\d?(?:$|[Tt \t])/],
]);

export function isTypeTag(tag: string): boolean {
  return TYPE_TAGS.has(tag);
}

/** The value without its own annotations. The annotations of its members stay. */
export function contentOf(value: LazyValue): LazyValue {
  return value instanceof Annotated ? value.content : value;
}

export function annotationsOf(value: LazyValue | undefined): ValueAnnotations {
  return value instanceof Annotated ? value.annotations : {};
}

/** The value with these annotations in place of its own. */
export function annotate(value: LazyValue, annotations: ValueAnnotations): LazyValue {
  const { tag, spelling, keys } = annotations;
  return tag || spelling || keys ? new Annotated(contentOf(value), annotations) : contentOf(value);
}

/** The tag that makes a value differ from the same value without it, such as `!Ref`. */
export function tagOf(value: LazyValue | undefined): string | undefined {
  const tag = value instanceof Annotated ? value.annotations.tag : undefined;
  return tag === undefined || isTypeTag(tag) ? undefined : tag;
}

export function spellingOf(value: LazyValue | undefined): Spelling | undefined {
  if (value instanceof Annotated) return value.annotations.spelling ?? spellingOf(value.content);
  return value instanceof ExactNumber && value.yamlText ? { style: 'yaml-plain', text: value.yamlText } : undefined;
}

/** True for `null` and `~`, which delete in a merge patch, and false for `!reset null`. */
export function isUntaggedNull(value: LazyValue): boolean {
  return contentOf(value) === null && tagOf(value) === undefined;
}

/** An edited copy of a container, with the annotations of the original. */
export function withMembers(original: LazyValue, members: LazyArray | LazyObject): LazyValue {
  return original instanceof Annotated ? new Annotated(members, original.annotations) : members;
}

/** The result of merging the container `overlay` into `base`. It has the overlay's tag, or else that of the base. */
export function withMergedMembers(base: LazyValue, overlay: LazyValue, members: LazyArray | LazyObject): LazyValue {
  const isSameKind = !isScalar(contentOf(base)) && isArray(open(base)) === isArray(members);
  const [under, over] = [isSameKind ? annotationsOf(base) : {}, annotationsOf(overlay)];
  const keys = under.keys && over.keys ? new Map([...over.keys, ...under.keys]) : (under.keys ?? over.keys);
  return annotate(members, { tag: over.tag === undefined ? under.tag : tagOf(overlay), keys });
}

export interface Overwritten {
  readonly value: LazyValue;
  /** The old value's tag, if the new one took it over. The caller says so in a note. */
  readonly keptTag?: string;
}

/**
 * What a place holds once `value` is set over `old`. Setting `b` over `!Ref a` gives `!Ref b`, and setting `!!str b`
 * gives `b`. Nothing but a string set over a string takes over a tag, and only if it can have that tag.
 */
export function overwrite(old: LazyValue | undefined, value: LazyValue): Overwritten {
  const keptTag = tagOf(old);
  if (old === undefined || keptTag === undefined || !areStrings(old, value)) return { value };
  const annotations = annotationsOf(value);
  if (annotations.tag !== undefined) return { value: annotate(value, { ...annotations, tag: tagOf(value) }) };
  if (TEXT_OF_TAG.get(keptTag)?.test(contentOf(value) as string) === false) return { value };
  return { value: annotate(value, { ...annotations, tag: keptTag }), keptTag };
}

/** What a patch must hold for `overwrite` to turn `old` into exactly `value`: `!!str b` where a tag is to go. */
export function replacementFor(old: LazyValue, value: LazyValue): LazyValue {
  const wouldKeepTag = overwrite(old, value).keptTag !== undefined;
  return wouldKeepTag ? annotate(value, { ...annotationsOf(value), tag: '!!str' }) : value;
}

function areStrings(a: LazyValue, b: LazyValue): boolean {
  return typeof contentOf(a) === 'string' && typeof contentOf(b) === 'string';
}

/** The first tag in a value that `tagOf` reports. */
export function firstTag(value: LazyValue): string | undefined {
  const content = contentOf(value);
  const own = tagOf(value);
  if (own !== undefined || isScalar(content) || (content instanceof Deferred && !content.mayHoldTags)) return own;
  for (const member of (open(content) as LazyArray | LazyObject).values()) {
    const tag = firstTag(member);
    if (tag !== undefined) return tag;
  }
  return undefined;
}

/** The value as a file in another format than YAML can hold it. Containers that have nothing to lose are shared. */
export function withoutYamlAnnotations(value: LazyValue): LazyValue {
  if (value instanceof Annotated) {
    return value.annotations.spelling?.style === 'toml' ? value : withoutYamlAnnotations(value.content);
  }
  if (value instanceof ExactNumber && value.yamlText) return numberFromText(value.text);
  if (isScalar(value) || (value instanceof Deferred && !value.mayHoldAnnotations)) return value;
  const container = open(value) as LazyArray | LazyObject;
  if (isArray(container)) {
    const items = container.map(withoutYamlAnnotations);
    return items.every((item, index) => item === container[index]) ? container : items;
  }
  let changed: Map<string, LazyValue> | undefined;
  for (const [key, member] of container) {
    const bare = withoutYamlAnnotations(member);
    if (bare !== member) changed = (changed ?? new Map(container)).set(key, bare);
  }
  return changed ?? container;
}

/** A deep copy in which nothing is source text any more. Unlike `clone`, it keeps annotations. */
export function cloneAnnotated(value: LazyValue): LazyValue {
  if (value instanceof Annotated) return annotate(cloneAnnotated(value.content), value.annotations);
  if (value instanceof Deferred && !value.mayHoldAnnotations) return value.build();
  const opened = open(value);
  if (isScalar(opened)) return opened;
  if (isArray(opened)) return opened.map(cloneAnnotated);
  return new Map(Array.from(opened, ([key, member]) => [key, cloneAnnotated(member)]));
}
