import { quote } from '../diagnostics/words.ts';
import { SchemaGraph } from '../schema/graph.ts';
import { documentOf } from '../schema/memory.ts';
import { Validator } from '../validate/validator.ts';
import { isArray, type ObjectValue, type Value } from '../value/value.ts';
import { readingsOf } from './keywords.ts';
import type { Project } from './project.ts';
import type { ValueTag } from './writer.ts';

/**
 * Sets the values of `@default`, `@example` and `@examples` in the schemas of a finished document. Of the ways to read
 * a tag's text, the first that its schema accepts counts: `@default 5` is a number on a number, and text on a string.
 */
export function setTaggedValues(project: Project, document: ObjectValue, valueTags: readonly ValueTag[]): void {
  if (valueTags.length === 0) return;
  // A tagged schema may lie anywhere, so each gets a second place whose path is known.
  const section = document.has('openapi')
    ? ['components', 'schemas']
    : [document.has('$defs') ? '$defs' : 'definitions'];
  const extra = valueTags.map(({ schema }, index): [string, Value] => [`tagged ${index}`, schema]);
  const graph = new SchemaGraph();
  const file = graph.insert(documentOf(withMembers(document, section, extra)));
  const validator = new Validator({ assertFormats: true });
  const values = valueTags.map(({ tag }, index) => {
    const node = graph.link(file, [...section, extra[index][0]]);
    const accepts = (value: Value): boolean => validator.accepts(node, value);
    const fits = tag.name === 'examples' ? (list: Value): boolean => isArray(list) && list.every(accepts) : accepts;
    return readingsOf(tag.text).find(fits);
  });
  for (const [index, { tag, schema }] of valueTags.entries()) {
    const value = values[index];
    if (value === undefined) {
      if (project.isInPackage(tag.node)) continue;
      const message = `the @${tag.name} ${quote(tag.text)} is not a value of this type, so it is left out`;
      project.warn({ message, place: project.placeOf(tag.node) });
    } else if (tag.name.startsWith('default')) schema.set('default', value);
    else {
      const added = tag.name === 'examples' && isArray(value) ? value : [value];
      schema.set('examples', [...((schema.get('examples') as Value[] | undefined) ?? []), ...added]);
    }
  }
}

function withMembers(object: Value | undefined, path: readonly string[], members: [string, Value][]): ObjectValue {
  const copy = new Map(object as ObjectValue | undefined);
  if (path.length === 0) return new Map([...copy, ...members]);
  return copy.set(path[0], withMembers(copy.get(path[0]), path.slice(1), members));
}
