import fc from 'fast-check';

const key = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom('a', 'b', 'c', 'id') },
  { weight: 1, arbitrary: fc.constantFrom('', '0', '01', '200', 'a/b', 'm~n', '-', 'é') },
);

/** Plain values from a small alphabet, so that two of them have much in common. */
export const { similarValue, similarArray } = fc.letrec((tie) => ({
  similarValue: fc.oneof(
    { maxDepth: 4, depthSize: 'small' },
    fc.constantFrom(null, true, false, 0, 1, 2, 3, 1.5, '', 'x', 'y'),
    tie('similarArray'),
    fc.dictionary(key, tie('similarValue'), { maxKeys: 4, noNullPrototype: true }),
  ),
  similarArray: fc.array(tie('similarValue'), { maxLength: 7 }),
}));

/** An array, and the same with some items dropped, moved, edited and inserted. */
export const editedArrays = fc
  .tuple(
    fc.array(similarValue, { maxLength: 14 }),
    fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.nat(), similarValue), { maxLength: 5 }),
  )
  .map(([before, edits]) => {
    const after = structuredClone(before);
    for (const [kind, from, to, value] of edits) {
      const [item] = kind === 0 ? [value] : after.splice(from % (after.length || 1), 1);
      if (kind === 1 || item === undefined) continue;
      const isEdited = kind === 3 && item?.constructor === Object;
      after.splice(to % (after.length + 1), 0, isEdited ? { ...item, c: value } : item);
    }
    return [before, after];
  });

export const valuePairs = fc.oneof(
  fc.tuple(similarValue, similarValue),
  fc.tuple(similarArray, similarArray),
  editedArrays,
);

const TRICKY_TEXT = [
  'NO',
  'off',
  '08540',
  '1e3',
  '~',
  'null',
  '',
  ' a',
  'a: b',
  '# x',
  '- x',
  'a\nb\n',
  '\n\n',
  '<<',
  '2031-04-09',
  '\t',
  '"',
  '\\',
  '/',
  '\u2028',
  '\x85',
  '\ufeff',
  '\0',
  '😀',
  '__proto__',
  '404',
  '---',
  'a\r\nb',
  'x'.repeat(200),
];
const text = fc.oneof(
  fc.constantFrom(...TRICKY_TEXT),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ maxLength: 12 }),
);
const space = fc.constantFrom('', '', '', ' ', '\n', '\r\n', '\r', '\t', '\n        ');

/** Some of a string's characters are written with the escapes that JSON allows but does not need. */
const stringText = fc.tuple(text, fc.boolean()).map(([value, escaped]) => {
  const written = JSON.stringify(value);
  const unit = (character) =>
    character === '/' ? '\\/' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return escaped ? written.replace(/[/xX\u0080-\uffff]/g, unit) : written;
});

const NUMBERS = ['0', '-0', '1', '-12', '1.50', '3.0', '0.000070', '1e3', '2E-2', '9007199254740993', '1.0e+2'];
const HUGE_NUMBERS = ['1E400', '18446744073709551615', '0.1234567890123456789012345'];

/** JSON text with varied spacing and spellings, and no repeated key. */
export function jsonText({ hugeNumbers = true } = {}) {
  const spaced = (inner) => fc.tuple(space, inner, space).map((parts) => parts.join(''));
  const literal = fc.constantFrom('true', 'false', 'null', ...NUMBERS, ...(hugeNumbers ? HUGE_NUMBERS : []));
  return fc.letrec((tie) => ({
    value: spaced(
      fc.oneof({ maxDepth: 4, depthSize: 'small' }, fc.oneof(literal, stringText), tie('array'), tie('object')),
    ),
    array: fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items.join(',')}]`),
    object: fc
      .uniqueArray(fc.tuple(spaced(stringText), tie('value')), { maxLength: 4, selector: ([name]) => JSON.parse(name) })
      .map((members) => `{${members.map((member) => member.join(':')).join(',')}}`),
  })).value;
}
