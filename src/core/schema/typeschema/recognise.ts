import { isObject, type Value } from '../../value/value.ts';
import { dialectNamed } from '../dialect.ts';

/** Whether a document is written in TypeSchema: it has a definition of a kind that JSON Schema lacks. */
export function isTypeSchema(root: Value): boolean {
  if (!isObject(root)) return false;
  const [definitions, stated] = [root.get('definitions'), root.get('$schema')];
  if (!isObject(definitions) || root.has('swagger') || (typeof stated === 'string' && dialectNamed(stated)))
    return false;
  const hasRoot = typeof root.get('root') === 'string';
  const isOwnKind = (type: Value | undefined): boolean => {
    if (!isObject(type)) return false;
    const [kind, element] = [type.get('type'), type.get('schema')];
    if (kind === 'array') return isObject(element) && !type.has('items') && (hasRoot || isOwnKind(element));
    return kind === 'struct' || (kind === 'map' && isObject(element)) || (kind === 'reference' && type.has('target'));
  };
  return [...definitions.values()].some(isOwnKind);
}
