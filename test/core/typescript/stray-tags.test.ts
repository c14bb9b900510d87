import { expect, it } from 'vitest';
import { genOpenapi } from '../../../src/api/from-typescript.ts';
import { project, schemaOf } from './support.ts';

function warningsOf(source, more = {}) {
  const warnings = [];
  const warn = ({ place, message }) => warnings.push(`${place.line}: ${message}`);
  genOpenapi(project({ 'api.ts': source, ...more }).path('api.ts'), { warn });
  return warnings;
}

const taking = (members) => `/** @route POST /a */\nexport function a(_: {\n${members}\n}) {}`;
const tagged = (tag) => `/** @route GET /a\n * ${tag} */\nexport function a() {}`;

it.each([
  ...['@secuirty key', '@Security key', '@secure key', '@hidden', '@Hidden'].map((tag) => [tagged(tag), 2]),
  ['/** @security key */\n/** @route GET /a */\nexport function a() {}', 1],
  ['/** @route GET /a */\n// @security key\nexport function a() {}', 2],
  [taking('a?: 1; /** @hidden */'), 3],
  [taking('a?: 1; /** @hidden */\nb?: 1'), 3],
  [taking('/* @hidden */\na?: 1'), 3],
  [taking('// @hidden\na?: 1'), 3],
  [taking('/** @hidden */\n/** The role. */\na?: 1'), 3],
  [taking('/** @hiden */\na?: 1'), 3],
])('refuses the lost tag in %j', (source, line) => {
  expect(() => warningsOf(source)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining('has no effect') }),
  );
});

it('refuses a lost tag in an imported type', () => {
  const more = { 'user.ts': 'export interface User {\n  // @hidden\n  isAdmin?: true;\n}' };
  expect(() => warningsOf(taking("user: import('./user').User"), more)).toThrow('@hidden has no effect');
});

it.each([
  [tagged('@prodcues text/csv'), '2: the tag @prodcues has no effect'],
  [tagged('@operationId b'), '2: the tag @operationId has no effect'],
  [taking('/** @min 3 */\na: number'), '3: the tag @min has no effect'],
  [taking('// @maxLength 3\na: string'), '3: the tag @maxLength has no effect'],
  [taking('/** @hidden */\na: string'), '4: no request can set the @hidden member "a"'],
  [taking('/** @readOnly */\na: string'), '4: no request can set the @readOnly member "a"'],
  [taking('/** @nullable */\na: string'), '4: @nullable lets a client send null'],
  [taking('a: (string | undefined)[]'), '3: a list in JSON has null in place of undefined'],
])('warns of %j', (source, start) => {
  expect(warningsOf(source)).toEqual([expect.stringContaining(start)]);
});

it('says nothing of JSDoc, of the tags of other tools, of prose or of strings', () => {
  const source = `/** @file A service. @license MIT @author Us @copyright 2020 */
    /** @hidden @internal @throws {RangeError} if it is empty */
    export function helper() { return '// @security key'; }
    /** @throws 404 if it is absent @static @async @todo More */
    function find() {}
    class Store {
      /** @hidden */
      constructor() {}
    }
    /** @hidden */
    export { Store };
    /** @hidden */
    let later: number;
    // Only members with @hidden are safe.
    // @ts-ignore
    /**
     * Needs no \`@security\` tag. Write to me@hidden.example.
     * @route POST /a
     * @param input What to add @returns Nothing @see helper @since 1 @remarks None @public @beta @version 2
     * @example a({}) @summary Add @category Notes @group Notes @type {x} @name a @alias b @function @access public
     */
    export function a(input: { /** @readonly @link x @unit m @enum @id a @note b @index @min_age @kind c */ n?: number }) {}`;
  expect(warningsOf(source)).toEqual([]);
});

it('refuses a status that the class of an error contradicts', () => {
  const source = `class Gone extends Error { status = 400 }\n${tagged('@throws {Gone} 410')}`;
  expect(() => warningsOf(source)).toThrow('Gone has the status 400, not 410');
});

it('keeps a member required whose default is refused, and leaves gen-schema as it is', () => {
  const files = project({ 'api.ts': taking('/** @default 0 @minimum 1 */\na: number') });
  const { requestBody } = genOpenapi(files.path('api.ts'), { warn() {} }).paths['/a'].post;
  expect(requestBody.content['application/json'].schema.required).toEqual(['a']);
  const source = "interface A { /** @hidden */ a: 1 }\nexport type B = { [K in 'a']: A[K] };";
  expect(schemaOf(source, { type: 'B' }).schema.required).toEqual(['a']);
});
