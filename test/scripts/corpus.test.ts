import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import manifest from '../../scripts/corpus/manifest.json';
import { folder, ROOT } from '../support/cli.ts';
import { describeNeeding, GIT_ENVIRONMENT } from '../support/requirements.ts';

describeNeeding(['git'], 'npm run corpus', () => {
  it('lays out each set at its pinned revision, and names those that cannot be had', () => {
    const files = folder({
      'up/schemas/a.json': '"pinned"',
      'up/schemas/b.json': '"b"',
      'up/schemas/unlisted.json': '1',
      'up/tests/a/one.json': '1',
      'up/tests/a/notes.txt': '',
      'up/AB12/in.yaml': '1\n---\n- 2\n',
      'up/AB12/in.json': '1\n[\n  2\n]\n',
      'up/CD34/00/in.yaml': '[',
      'up/CD34/00/error': '',
    });
    const env = { ...GIT_ENVIRONMENT, JSON_CLI_CORPUS: files.path('data') };
    const commit = (date) =>
      files.shell(`cd up; git init -q; git add .; git commit -qm data; git rev-parse --short HEAD`, {
        env: { ...env, GIT_COMMITTER_DATE: date },
      });
    const revision = commit('2020-01-01T12:00Z').stdout.trim();
    files.write('up/schemas/a.json', '"later"');
    const later = commit('2022-01-01T12:00Z').stdout.trim();

    const git = `file://${files.path('up')}`;
    const copy = [
      { from: 'schemas/{name}.json', to: '{name}/schema.json' },
      { from: 'tests/{name}', to: '{name}/valid', only: '\\.json$' },
    ];
    const fetch = (pinned) => {
      files.write('manifest.json', {
        store: { licence: 'MIT', names: ['a', 'b'], sources: [{ git, revision: pinned, copy }] },
        dated: {
          licence: 'MIT',
          sources: [{ git, before: '2021-01-01', copy: [{ from: 'schemas/a.json', to: 'a' }] }],
        },
        yaml: {
          ...manifest['yaml-test-suite'],
          sources: [{ ...manifest['yaml-test-suite'].sources[0], git, revision }],
        },
        gone: { sources: [{ git: `${git}-gone`, revision, copy }] },
        moved: { sources: [{ git, revision, copy: [{ from: 'elsewhere', to: 'a' }] }] },
      });
      return files.shell(`node "${ROOT}/scripts/corpus/fetch.mjs" manifest.json`, { env });
    };

    const first = fetch(revision);
    expect([first.code, first.stderr]).toEqual([0, '']);
    expect(first.stdout).toMatch(/^gone: cannot be had.*\nmoved: cannot be had.*has no elsewhere$/m);
    expect(files.shell('cd data; find * -type f | sort').stdout.trim().split('\n')).toEqual([
      'dated/a',
      'store/a/schema.json',
      'store/a/valid/one.json',
      'store/b/schema.json',
      'yaml/cases.json',
    ]);
    expect([files.read('data/store/a/schema.json'), files.read('data/dated/a')]).toEqual(['"pinned"', '"pinned"']);
    expect(JSON.parse(files.read('data/yaml/cases.json'))).toEqual([
      { id: 'AB12', yaml: '1\n---\n- 2\n', documents: [1, [2]] },
      { id: 'CD34/00', yaml: '[', error: true },
    ]);
    expect(fetch(later).stdout).toMatch(/^store: fetched.*\ndated: present$/m);
    expect(files.read('data/store/a/schema.json')).toBe('"later"');
  });
});

it('the manifest has every set that a test reads', () => {
  const tests = readdirSync(join(ROOT, 'test'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  const used = tests.flatMap((file) =>
    Array.from(
      readFileSync(join(ROOT, 'test', file), 'utf8').matchAll(/(?:corpusPath|readCorpusJson)\(['`]([\w-]+)/g),
      ([, set]) => set,
    ),
  );
  expect([...new Set(used)].filter((set) => !(set in manifest))).toEqual([]);
  expect(used).toContain('schemastore');
});
