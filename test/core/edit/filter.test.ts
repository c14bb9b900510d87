import { describe, expect, it } from 'vitest';
import { edit } from '../../../src/api/edit.ts';
import { compileJq } from '../../../src/api/jq.ts';

const edited = (name, text, filter, options = {}) => edit(text, compileJq(filter), { name, ...options });

const USERS = '# Users.\n\n# Leads.\n- name: eve # e\n  age: 3\n# New.\n- name: bob # b\n  age: 2\n';
const HOSTS = '- Z # live\n- A # test\n- M # staging\n';
const STREAM = '# Top.\n\n# Job.\nkind: Job\n---\n# Pod.\nkind: Pod # p\n---\n';

describe('comments follow their values', () => {
  it.each([
    ['sort_by(.name)', USERS, '# Users.\n\n# New.\n- name: bob # b\n  age: 2\n# Leads.\n- name: eve # e\n  age: 3\n'],
    ['map(select(.age < 3) | .age += 1)', USERS, '# Users.\n\n# New.\n- name: bob # b\n  age: 3\n'],
    ['map({name}) | reverse', USERS, '# Users.\n\n# New.\n- name: bob # b\n# Leads.\n- name: eve # e\n'],
    ['del(.[0])', '- 1 # first\n- 1 # second\n', '- 1 # second\n'],
    ['del(.[1])', '- 1 # first\n- 1 # second\n', '- 1 # first\n'],
    ['sort', '- b # 2\n- null # 0\n- a # 1\n', '- null # 0\n- a # 1\n- b # 2\n'],
    ['map(. + 1)', '- 1 # one\n- 2 # two\n', '- 2 # one\n- 3 # two\n'],
    ['.[1:] + ["c"]', '- a # 1\n- b # 2\n', '- b # 2\n- c\n'],
    [
      'with_entries(if .key == "b" then .key = "x" end)',
      "a: 1 # 1\n# Two.\nb: '1' # 2\nc: 1\n",
      "a: 1 # 1\n# Two.\nx: '1' # 2\nc: 1\n",
    ],
    ['with_entries(.key |= {a: "b", b: "a"}[.])', 'a: 1 # one\nb: 2 # two\n', 'b: 1 # one\na: 2 # two\n'],
    ['with_entries(.key |= ascii_upcase | .value += 1)', 'a: 1 # one\nb: 2 # two\n', 'A: 2 # one\nB: 3 # two\n'],
    ['{x: 5}', 'a: 1 # one\n', 'x: 5\n'],
    ['.b.c = .a | del(.a)', 'a: 1 # one\nb:\n  d: 2\n', 'b:\n  d: 2\n  c: 1 # one\n'],
    ['.b = .a', 'a: # own\n  c: 1 # inner\n', 'a: # own\n  c: 1 # inner\nb:\n  c: 1 # inner\n'],
    ['.b = .a | .a = 2', 'a: 1 # a\nb: 0 # b\n', 'a: 2 # a\nb: 1 # b\n'],
    ['.spec', 'kind: x\nspec:\n  a: 1 # one\n', 'a: 1 # one\n'],
    ['walk(.)', 'a: &x [0x1F, 1.0, !Ref b, ~] # c\nb: *x\n', 'a: &x [0x1F, 1.0, !Ref b, ~] # c\nb: *x\n'],
    ['map(select(. != "Z") | ascii_downcase)', HOSTS, '- a # test\n- m # staging\n'],
    ['[.[] | select(. != "Z") | . + "1" | . + "2"]', HOSTS, '- A12 # test\n- M12 # staging\n'],
    ['sort | .[] |= ascii_downcase', HOSTS, '- a # test\n- m # staging\n- z # live\n'],
    ['map(ascii_downcase) | map(. + "1") | sort', HOSTS, '- a1 # test\n- m1 # staging\n- z1 # live\n'],
    ['del(.[0]) | .[0] = "new"', HOSTS, '- new # test\n- M # staging\n'],
    ['["new"] + map(. + "1")', HOSTS, '- new\n- Z1 # live\n- A1 # test\n- M1 # staging\n'],
    ['map(select(.age < 3) | {name: (.name | ascii_upcase)})', USERS, '# Users.\n\n# New.\n- name: BOB # b\n'],
    ['.a += "2" | .n = nan', 'a: !Ref b # c\n', "a: !Ref b2 # c\n'n': null\n"],
  ])('%s in YAML', (filter, before, after) => {
    expect(edited('a.yaml', before, filter)).toBe(after);
  });

  it.each([
    [
      'a.jsonc',
      '{\n  // One.\n  "a": 1,\n  "b": [\n    2, // two\n    1 // one\n  ]\n}\n',
      '{\n  // One.\n  "x": 1,\n  "b": [\n    1, // one\n    2 // two\n  ]\n}\n',
    ],
    [
      'a.toml',
      '# T.\n\n# One.\na = 1 # 1\nb = [\n  2, # two\n  1, # one\n]\n',
      '# T.\n\n# One.\nx = 1 # 1\nb = [\n  1, # one\n  2, # two\n]\n',
    ],
    [
      'dotted.toml',
      "b   = [2, 1]\n\n[ 'a' . c ] # t\nd = 1\n\n[z]\n[[a.e]]\n",
      "b   = [1, 2]\n\n[ 'x' . c ] # t\nd = 1\n\n[z]\n[[x.e]]\n",
    ],
  ])('in %s', (name, before, after) => {
    expect(edited(name, before, '.b |= sort | with_entries(.key |= sub("a"; "x"))')).toBe(after);
  });
});

describe('tags', () => {
  const text = 'a: !If [c, !Ref x, [!Ref z]]\n';

  it.each([
    ['.a |= map(.)', text],
    ['.a |= map(if type == "array" then map(. + "2") else . + "1" end)', 'a: !If [c1, !Ref x1, [!Ref z2]]\n'],
    ['.a |= [.[] | strings | ascii_upcase]', 'a: !If [C, !Ref X]\n'],
    ['.a |= (.[:2] | reverse) + ["d"]', 'a: !If [!Ref x, c, d]\n'],
    ['.a |= map(length)', 'a: !If [1, 1, 1]\n'],
    ['.a |= .[2]', 'a: [!Ref z]\n'],
    ['.a |= ["d"]', 'a: [d]\n'],
    ['.b = (.a | map(type))', `${text}b: [string, string, array]\n`],
  ])('stay on an array that is revised, and on no other: %s', (filter, after) => {
    expect(edited('a.yaml', text, filter)).toBe(after);
  });

  it.each([
    ['.a = (.a | reverse)', 'the new value here does not have the tag !If'],
    ['.b = .a[1] | . * {b: "y"}', 'a new string keeps the tag !Ref of the one that it replaces'],
  ])('get a note under %s', (filter, message) => {
    const notes = [];
    edit(text, compileJq(filter, { warn: (note) => notes.push(note) }), {
      name: 'a.yaml',
      warn: (note) => notes.push(note),
    });
    expect(notes).toMatchObject([{ message }]);
  });
});

it.each([0, 1])('keeps the markers and comments around document %i when only that is edited', (document) => {
  const text = 'a: 1\n... # one\n# Between.\n---\na: 1\n... # two\n# After.\n';
  expect(edited('a.yaml', text, '.a = 2', { document }).replace('a: 2', 'a: 1')).toBe(text);
});

it('wraps a whole file of TOML, which keeps its comments', () => {
  expect(edited('a.toml', 'a = 1 # one\n', '{w: ., b: 2}')).toBe('b = 2\n\n[w]\na = 1 # one\n');
});

describe('documents', () => {
  it.each([
    ['.a = 1', {}, '# Top.\n\n# Job.\nkind: Job\na: 1\n---\n# Pod.\nkind: Pod # p\na: 1\n---\n'],
    ['select(.kind == "Job")', { allowDrop: true }, '# Top.\n\n# Job.\nkind: Job\n---\n'],
    ['{type: .kind}', { document: 1 }, '# Top.\n\n# Job.\nkind: Job\n---\n# Pod.\ntype: Pod # p\n---\n'],
    ['reverse', { slurp: true }, '# Top.\n\n---\n# Pod.\nkind: Pod # p\n---\n# Job.\nkind: Job\n---\n'],
  ])('%s with %j', (filter, options, after) => {
    expect(edited('a.yaml', STREAM, filter, options)).toBe(after);
  });

  it('slurps a lone document too', () => {
    expect(edited('a.yaml', 'a: 1 # one\n', 'map({b: .a})', { slurp: true })).toBe('b: 1 # one\n');
    expect(edited('a.yaml', 'a: 1 # one\n', '. + [{b: 2}]', { slurp: true })).toBe('a: 1 # one\n---\nb: 2\n');
  });

  it.each([
    ['select(.kind == "Job") | .a = 1', {}, 'no output for this document', 7],
    ['., .', {}, '2 outputs', 4],
    ['.kind', { allowDrop: true }, 'a string for this document, which is an object', 4],
    ['.missing', {}, 'null for this document', 4],
    ['.[]', { slurp: true }, '2 outputs for the array', undefined],
    ['map(.kind)', { slurp: true }, 'a string as a document', undefined],
    ['empty', { allowDrop: true }, 'no document', undefined],
  ])('refuses %s with %j', (filter, options, message, line) => {
    expect(() => edited('a.yaml', STREAM, filter, options)).toThrow(
      expect.objectContaining({ message: expect.stringContaining(message), file: 'a.yaml', line }),
    );
  });
});
