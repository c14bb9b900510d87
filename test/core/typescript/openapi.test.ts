import { expect, it } from 'vitest';
import { genOpenapi } from '../../../src/api/from-typescript.ts';
import { project } from './support.ts';

const describeSource = (source, options) => genOpenapi(project({ 'api.ts': source }).path('api.ts'), options);
const problem = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };
const failure = { default: { description: 'Another refusal, or a failure of the server', content: problem } };
const refusals = { 400: { description: 'The request is invalid', content: problem }, ...failure };
const json = (schema) => ({ 'application/json': { schema } });

it('places each member of the first parameter', () => {
  const { paths } = describeSource(`
    /**
     * Find books, e.g. by title. Slow on
     * large shelves.
     * @route get /shelves/{shelf}/books
     * @deprecated
     */
    export const find = async (input: {
      /** @in path shelf */ id: string;
      /** What to look for. */ q?: string[];
      range?: { from: number };
      /** @in cookie sid */ session: string;
      /** @in body */ extra?: boolean;
    }) => [input.id];`);
  expect(paths['/shelves/{shelf}/books'].get).toEqual({
    operationId: 'find',
    summary: 'Find books, e.g. by title.',
    description: 'Slow on\nlarge shelves.',
    deprecated: true,
    parameters: [
      { name: 'shelf', in: 'path', required: true, schema: { type: 'string' }, 'x-member-name': 'id' },
      {
        name: 'q',
        in: 'query',
        description: 'What to look for.',
        schema: { type: 'array', items: { type: 'string' } },
      },
      expect.objectContaining({ name: 'range', in: 'query', style: 'deepObject' }),
      { name: 'sid', in: 'cookie', required: true, schema: { type: 'string' }, 'x-member-name': 'session' },
    ],
    requestBody: { content: json({ type: 'object', properties: { extra: { type: 'boolean' } } }) },
    responses: {
      200: { description: 'Success', content: json({ type: 'array', items: { type: 'string' } }) },
      ...refusals,
    },
    'x-input': {},
  });
});

it('refers to a named type that is the whole body, and reads the responses from the result and the tags', () => {
  const { paths } = describeSource(`
    interface Note { text: string }
    /**
     * @route POST /notes
     * @status 201
     * @returns The stored note
     * @throws {RangeError} Not about HTTP
     * @throws 409 It exists
     */
    export function add(note: Note): Note | undefined { return note }
    /** @route POST /reset */
    export async function reset() {}`);
  const note = json({ $ref: '#/components/schemas/Note' });
  expect(paths['/notes'].post).toEqual({
    operationId: 'add',
    requestBody: { required: true, content: note },
    responses: {
      201: { description: 'The stored note', content: note },
      204: { description: 'No content' },
      409: { description: 'It exists', content: problem },
      ...refusals,
    },
    'x-input': {},
  });
  expect(paths['/reset'].post).toEqual({
    operationId: 'reset',
    responses: { 204: { description: 'No content' }, ...failure },
  });
});

it('lays the result over the base, and warns of a scheme that is not there and of a route that is not exported', () => {
  const warnings = [];
  const base = { info: { title: 'Old', version: '3' }, components: { securitySchemes: { oauth: {} } }, servers: [] };
  const description = describeSource(
    `/** @route GET /a @security oauth read write @security key */ export function a() {}
     /** @route GET /b @security none */ export function b() {}
     /** @route GET /c */ function c() {}`,
    { base, title: 'New', warn: ({ message }) => warnings.push(message) },
  );
  expect(Object.keys(description)).toEqual(['openapi', 'info', 'servers', 'paths', 'components']);
  expect(description.info).toEqual({ title: 'New', version: '3' });
  expect(Object.values(description.paths).map(({ get }) => get.security)).toEqual([
    [{ oauth: ['read', 'write'] }, { key: [] }],
    [],
  ]);
  expect(warnings).toEqual(['the security scheme "key" is not defined', 'this route is left out']);
});

const first = '/** @route GET /a/{id} */\nexport function a(_: { id: 1 }) {}\n';

it.each([
  ['/** @route GET /a/{id} */\nexport function a(_: { key: 1 }) {}', 'api.ts:1:5: the route names {id}, but'],
  [
    `${first}/** @route GET /a/{n} */\nexport function b(_: { n: 1 }) {}`,
    'api.ts:3:5: GET /a/{n} is also the route of "a", at api.ts:1:5',
  ],
  [
    `${first}/** @route PUT /a/{n} */\nexport function b(_: { n: 1 }) {}`,
    'api.ts:3:5: this path must name its parameters as /a/{id}',
  ],
  ['/** @route FETCH /a */\nexport function a() {}', 'api.ts:1:5: @route takes a method and a path'],
  ['/** @route GET /a/:id */\nexport function a() {}', 'api.ts:1:5: a path names its parameter as {id}'],
  ['/** @route GET /a */\nexport function a(id: string) {}', 'api.ts:2:19: the first parameter must be an object'],
  ['/** @route GET /a */\nexport function a(_: { /** @in head */ b: 1 }) {}', 'api.ts:2:28: @in takes one of'],
  ['/** @route GET /a @throws oops */\nexport function a() {}', 'api.ts:1:19: @throws takes an HTTP status'],
  [
    '/** @route GET /a */\nexport function a(): Set<1> { return new Set() }',
    'api.ts:2:22: the type Set<1> has no JSON form',
  ],
  ['export function a() {}', 'api.ts:1:1: no exported function has a @route tag'],
])('%j is refused', (source, message) => {
  const result = project({ 'api.ts': source }).cli(['gen-openapi', 'api.ts']);
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

it('warns of each route that it leaves out, and of tags that are nearly its own', () => {
  const warnings = [];
  const source = `export class A { /** @route GET /a */ a() {} }
    // @route GET /b
    export function b() {}
    /** @route GET /c */ function c() {}
    /** @route GET /d
      * @tags shop */
    export function d() {}`;
  const { paths } = describeSource(source, {
    warn: ({ place, message }) => warnings.push(`${place.line}: ${message}`),
  });
  expect(Object.keys(paths)).toEqual(['/d']);
  expect(warnings).toEqual([
    ...[1, 2, 4].map((line) => `${line}: this route is left out`),
    '6: the tag @tags has no effect',
  ]);
});

it('gives a Fetch response no schema, and keeps a nullable object apart in the query', () => {
  const { paths } = describeSource(`interface Response { arrayBuffer(): void }
    /** @route GET /a
      * @throws 4XX Refused */
    export declare function a(input: { range: { from: 1 } | { to: 1 } | null }): Promise<Response>;
    /** @route GET /b */
    export declare function b(): Response | string;`);
  expect(paths['/a'].get.responses).toEqual({
    200: { description: 'Success' },
    '4XX': { description: 'Refused', content: { ...problem, '*/*': {} } },
    ...failure,
  });
  expect(paths['/a'].get.parameters[0].style).toBe('deepObject');
  expect(paths['/b'].get.responses[200].content).toEqual(json({ type: 'string' }));
});

const WEB = 'interface Blob { arrayBuffer(): void }\ninterface Request { url: string }';
const fn = (tags, rest, before = '') => `${before}\n/** @route POST /a ${tags} */\nexport declare function a${rest};`;

it.each([
  [fn('', '(_: { /** @body */ a: 1[]; b: 1 }): void'), 3, '"b" has no place, as "a" is the whole body'],
  [fn('', '(_: { a: { /** @in header */ b: 1 } }): void'), 3, '@in cannot be honoured here'],
  [fn('', '(_: { /** @in header Authorization */ a: string }): void'), 3, 'OpenAPI ignores a parameter'],
  [fn('', '(_: { /** @in query */ a: Blob }): void'), 3, 'the type Blob has no JSON form'],
  [fn('', '(_: { a: Money }): void', 'declare class Money { toJSON(): string }'), 3, 'this Money would lack "toJSON"'],
  [fn('', '(_: {}, db: { query(): void }): void'), 3, 'the second parameter is a Fetch Request'],
  [fn('', '(_: {}, b: Request, c: {}, d: 1): void'), 3, 'nothing is passed for "d"'],
  [
    fn('', '(_: {}, b: Request, c: { db: 1 }): void', 'export const hooks = { start: () => ({ store: 1 }) };'),
    3,
    'does not give the context a member "db"',
  ],
  [
    fn('', '(_: {}, b: Request, c: { principal: 1 }): void', 'export const hooks = { authenticate: {} };'),
    3,
    'a caller may come with no principal',
  ],
  [fn('@consumes text/csv', '(_: { a: 1 }): void'), 2, 'a body in text/csv cannot be read as this input'],
  [fn('@consumes text/csv', '(): void'), 2, '@consumes is about a body'],
  [fn('@consumes application/json', '(_: { a: Blob }): void'), 2, 'a body with a file is multipart/form-data'],
  [fn('@produces csv', '(): 1'), 2, '@produces takes media types'],
  [fn('@produces text/csv', '(): number[]'), 2, 'cannot be written as text/csv'],
  [fn('@produces image/png', '(): { a: 1 }'), 2, 'cannot be written as image/png'],
  [fn('@in header', '(): void'), 2, '@in belongs on a member'],
  [fn('@throws {Missing} 409', '(): void'), 2, '@throws names no error type: "Missing"'],
  [
    fn('@throws {E} 409', '(): void', 'class E extends Error { readonly status = 404 }'),
    2,
    'E has the status 404, not 409',
  ],
  [fn('@throws {E} 409', '(): void', 'interface E { a: 1 }'), 2, 'the server cannot tell when E means 409'],
  [fn('', '(): { /** @in query */ a: 1 }'), 3, '@in cannot be honoured here'],
  [fn('', '(): { /** @in header X-A */ a: 1 }[]'), 3, '@in cannot be honoured here'],
  [fn('', '(): { /** @in status */ a: number }'), 3, 'a status has a type such as 201'],
  [fn('', '(): { /** @in status */ a: 204; b: 1 }'), 3, 'a 204 response has no body'],
  [fn('', '(): { /** @body */ a: 1 } | { b: 1 }'), 3, 'do not place their members alike'],
  [fn('', '(): { a: Blob }'), 3, 'the type Blob has no JSON form'],
])('%j cannot be honoured', (source, line, message) => {
  const files = project({ 'api.ts': source, 'web.d.ts': WEB });
  expect(() => genOpenapi(files.path('api.ts'))).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});

it("lets the base's request body replace the generated one, unless it only adds an example", () => {
  const upload = { content: { 'multipart/form-data': { schema: { type: 'object' } } } };
  const example = { content: { 'application/json': { example: { name: 'a' } } } };
  const base = { paths: { '/a': { post: { requestBody: upload } }, '/b': { post: { requestBody: example } } } };
  const { paths, components } = describeSource(
    `interface A { name: string; /** @hidden */ isAdmin?: true }
     /** @route POST /a */ export function a(_: A) {}
     /** @route POST /b */ export function b(_: { name: string }) {}`,
    { base },
  );
  expect([paths['/a'].post.requestBody, paths['/a'].post['x-input']]).toEqual([upload, { hidden: ['isAdmin'] }]);
  expect(Object.keys(paths['/b'].post.requestBody.content['application/json'])).toEqual(['example', 'schema']);
  expect(Object.keys(components.schemas)).toEqual(['Problem']);
});

it('keeps a type that places its members as an input usable as a result, and a name of the user for the user', () => {
  const { paths, components } = describeSource(`interface Problem { /** @in query */ id: string; text: string }
    /** @route PUT /a */ export declare function a(input: Problem): Problem;`);
  expect(paths['/a'].put.responses[200].content).toEqual(json({ $ref: '#/components/schemas/Problem' }));
  expect(Object.keys(components.schemas)).toEqual(['Problem', 'HttpProblem']);
});
