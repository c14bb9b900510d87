import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { nearest, quote } from '../diagnostics/words.ts';
import { preview } from '../formats/json/write.ts';
import { placeIn, type Subject } from '../patch/subject.ts';
import { parseJsonPath } from '../query/parse.ts';
import type { JsonPath } from '../query/syntax.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import { describeType, isArray, type LazyValue, open, openObject } from '../value/value.ts';

export interface Action {
  readonly index: number;
  readonly target: JsonPath;
  readonly effect:
    | { readonly kind: 'remove' }
    | { readonly kind: 'update'; readonly value: LazyValue }
    | { readonly kind: 'copy'; readonly from: JsonPath };
}

const FIELDS = ['target', 'description', 'update', 'copy', 'remove'];
const KNOWN_VERSION = /^"?1\.[01](?:\.\d+)?"?$/;

export function isOverlay(value: LazyValue): boolean {
  return openObject(value)?.has('overlay') ?? false;
}

/** Checks the whole overlay, so that a malformed one fails before any action has run. */
export function readActions(overlay: Subject, warn: Warn): Action[] {
  const members = openObject(overlay.value);
  const version = preview(members?.get('overlay') ?? null);
  if (!KNOWN_VERSION.test(version)) {
    throw new JsonKnifeError(`the overlay has the version ${version}; 1.0 and 1.1 are supported`, {
      code: 'unsupported',
      place: placeIn(overlay, ['overlay'], 'value'),
    });
  }
  const actions = open(members?.get('actions') ?? null);
  if (!isArray(actions) || actions.length === 0) {
    throw malformed(overlay, ['actions'], 'an overlay needs "actions", an array of at least one action');
  }
  return actions.flatMap((action, index) => readAction(overlay, action, index, warn) ?? []);
}

function readAction(overlay: Subject, action: LazyValue, index: number, warn: Warn): Action | undefined {
  const at = ['actions', String(index)];
  const label = `action at index ${index}`;
  const members = openObject(action);
  if (!members) throw malformed(overlay, at, `${label}: an action is an object, not ${describeType(action)}`);
  for (const name of members.keys()) {
    if (FIELDS.includes(name) || name.startsWith('x-')) continue;
    const close = nearest(name, FIELDS);
    const hint = close && `did you mean "${close}"?`;
    warn({
      message: `${label}: the field ${quote(name)} is unknown and has no effect`,
      place: placeIn(overlay, [...at, name]),
      hint,
    });
  }
  const pathIn = (name: string): JsonPath => {
    const text = open(members.get(name) ?? null);
    if (typeof text !== 'string') throw malformed(overlay, [...at, name], `${label}: "${name}" must be a JSONPath`);
    try {
      return parseJsonPath(text);
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      const place = placeIn(overlay, [...at, name], 'value');
      throw new JsonKnifeError(`${label}: "${name}" is not a JSONPath: ${error.message}`, {
        code: 'invalid-path',
        pointer: formatPointer([...at, name]),
        place: place && { ...place, excerpt: error.place?.excerpt },
        hint: error.hint,
      });
    }
  };

  const target = pathIn('target');
  const [remove, update] = [open(members.get('remove') ?? false), members.get('update')];
  if (typeof remove !== 'boolean') throw malformed(overlay, [...at, 'remove'], `${label}: "remove" is true or false`);
  if (remove) return { index, target, effect: { kind: 'remove' } };
  if (members.has('copy')) {
    if (update !== undefined) throw malformed(overlay, at, `${label}: "update" and "copy" cancel each other`);
    return { index, target, effect: { kind: 'copy', from: pathIn('copy') } };
  }
  if (update !== undefined) return { index, target, effect: { kind: 'update', value: update } };
  warn({ message: `${label} has no "update", "copy" or "remove", so it changes nothing`, place: placeIn(overlay, at) });
  return undefined;
}

function malformed(overlay: Subject, path: Path, message: string): JsonKnifeError {
  return new JsonKnifeError(message, {
    code: 'invalid-patch',
    pointer: formatPointer(path),
    place: placeIn(overlay, path),
  });
}
