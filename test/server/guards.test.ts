import { join } from 'node:path';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { genOpenapi } from '../../src/api/from-typescript.ts';
import { inTurns } from '../../src/server/limits.ts';
import * as handlers from '../assets/contract/guarded.ts';
import { folder, ROOT } from '../support/cli.ts';
import { caller, PETS } from './support.ts';

const { seen } = handlers;
let description;
let call;

beforeAll(async () => {
  description = genOpenapi(join(ROOT, 'test/assets/contract/guarded.ts'), {
    warn: ({ message }) => expect.fail(message),
  });
  call = await caller(description, handlers, { enforce: true });
});
beforeEach(() => {
  seen.length = 0;
});

const text = async (path, accept) => (await call('GET', path, undefined, accept && { accept })).text();
const detail = async (...request) => (await (await call(...request)).json()).detail;

it('keeps a member hidden through mapped types', async () => {
  const body = { listed: { name: 'a', isAdmin: true }, renamed: { my_name: 'a', my_isAdmin: true } };
  await call('POST', '/mapped', JSON.stringify(body));
  expect(seen).toEqual([{ listed: { name: 'a' }, renamed: { my_name: 'a' } }]);
});

it('fills in defaults, and still promises those members in a result', async () => {
  const response = await call('POST', '/notes', '{"list":[{"isPinned":true}]}');
  expect(seen).toEqual([{ list: [{ stars: 3, isPinned: false, since: new Date('2020-01-01') }] }]);
  expect(await response.json()).toEqual([{ stars: 3, since: '2020-01-01T00:00:00.000Z' }]);
  const { Note, NoteInput } = description.components.schemas;
  expect([Note.required, NoteInput.required]).toEqual([['stars', 'since'], undefined]);
});

it.each([
  ['12', 12],
  ['1e3', 1000],
  ['12345678901234567891', '12345678901234567891'],
])('reads %s as a number only if nothing is lost', async (written, id) => {
  await call('GET', `/find/${written}?tenant=1`);
  expect(seen).toEqual([{ id, limit: 20, tenant: 7n }]);
});

it('takes only numeric keys for a map of numbers', async () => {
  expect(await detail('POST', '/notes', '{"list":[],"dates":{"x":"y"}}')).toContain('unknown property "x"');
});

it('sends no hidden member, reads getters, and prefers the first media type', async () => {
  expect(await text('/user')).toBe('{"name":"a"}');
  expect(await text('/users', '*/*')).toBe('name\na\n');
  expect(await text('/users', 'application/json')).toBe('[{"name":"a"}]');
  expect(await text('/events')).toBe('{"name":"a"}\n');
  expect(await text('/events', 'text/event-stream')).toBe('data: {"name":"a"}\n\n');
  expect(await text('/gaps')).toBe('[null]');
});

it('gives a built-in error its status, and withholds an error that lacks the described members', async () => {
  expect(JSON.parse(await text('/fail'))).toMatchObject({ status: 422, detail: 'too far' });
  expect((await call('GET', '/fail?status=409')).status).toBe(500);
});

it('sends a download under its own type, and only if that is accepted', async () => {
  const lenient = await caller(description, handlers);
  expect((await lenient('GET', '/file?type=text/html')).headers.get('content-type')).toBe('text/html');
  expect((await call('GET', '/file?type=image/png', undefined, { accept: 'application/pdf' })).status).toBe(406);
  expect((await call('GET', '/file?type=image/png')).status).toBe(200);
});

it.each([
  [['abc'], 'image/png', 'expected at most 2 bytes, found 3'],
  [['a', 'b'], 'image/png', 'expected one file, found several'],
  [['a'], 'text/plain', 'the field "photo": expected image/png, found "text/plain"'],
])('explains what is wrong with the files %j of %s', async (contents, type, message) => {
  const form = new FormData();
  for (const content of contents) form.append('photo', new File([content], 'f', { type }));
  expect(await detail('POST', '/upload', form)).toBe(message);
});

it('refuses a number that is not finite, and too many values', async () => {
  expect(await detail('POST', '/numbers', '- .nan', { 'content-type': 'application/yaml' })).toBe(
    'expected a finite number',
  );
  expect(await detail('POST', '/numbers', `[${'1,'.repeat(2e6)}1]`)).toBe('the body has more than 2,000,000 values');
});

it('lets a client send a bigint and bytes', () => {
  const { stdout } = folder({ 'api.json': description }).cli(['gen-ts', 'api.json', '--operations', '--offline']);
  expect(stdout).toContain('id: number | bigint;');
  expect(stdout).toMatch(/FileContent\s+\| globalThis.Uint8Array/);
});

it.each([
  ['a member', handlers.stream],
  ['the result', () => handlers.stream().data],
  ['a Response', () => new Response(handlers.stream().data)],
])('cancels a stream in %s when the hook around it fails', async (_, stream) => {
  const around = (_call, next) => next().then(() => Promise.reject(new Error('no commit')));
  const failing = await caller(description, { ...handlers, stream }, { hooks: { around } });
  expect((await failing('GET', '/stream')).status).toBe(500);
  await expect.poll(() => seen).toEqual(['cancelled']);
});

it('cancels the stream of a Fetch response that nobody reads', async () => {
  const response = await (await caller(description, handlers, { timeout: 0.1 }))('GET', '/stream');
  await expect.poll(() => seen).toEqual(['cancelled']);
  await expect(response.text()).rejects.toThrow('broke off');
});

it('says that nothing authenticates, and refuses hooks that are a function', async () => {
  const pets = Object.fromEntries(['listPets', 'addPet', 'getPet', 'putPet', 'removePet'].map((id) => [id, () => {}]));
  const notes = [];
  await caller(PETS, pets, { warn: ({ message }) => notes.push(message) });
  expect(notes.filter((note) => note.includes('any credential gets in'))).toHaveLength(1);
  await expect(caller(PETS, { ...pets, hooks: () => ({}) })).rejects.toThrow('must be an object, not a function');
});

it('lets other work run between long steps', async () => {
  let hasRun = false;
  setImmediate(() => {
    hasRun = true;
  });
  function* steps() {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    yield;
    return hasRun;
  }
  expect(await inTurns(steps())).toBe(true);
});
