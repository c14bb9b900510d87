import { expect, it } from 'vitest';
import { version } from '../../package.json';
import { folder, ROOT } from '../support/cli.ts';
import { describeNeeding, GIT_ENVIRONMENT } from '../support/requirements.ts';

/** A folder with a repository `source` that holds the working tree, with nothing installed or built. */
function withSource(files = {}) {
  const place = folder({ 'a.yaml': 'a: 1\n', ...files });
  // The installs need the network settings that the other tests go without.
  const run = (line) => {
    const result = place.shell(`unset -f json-cli; set -e; ${line}`, {
      env: { ...process.env, ...GIT_ENVIRONMENT },
      timeout: 800_000,
    });
    return { ...result, all: result.stdout + result.stderr };
  };
  const mustRun = (line) => {
    const result = run(line);
    expect(result.code, result.all).toBe(0);
    return result.stdout;
  };
  mustRun(
    `mkdir source; git -C "${ROOT}" ls-files -z --cached --others --exclude-standard | tar -C "${ROOT}" --null -T - -c | tar -C source -x`,
  );
  mustRun('cd source; git init -q; git add .; git commit -qm source');
  return { ...place, run, mustRun };
}

function expectWorking(mustRun, command) {
  expect(mustRun(`${command} --version; ${command} minify a.yaml`)).toBe(`${version}\n{"a":1}\n`);
  expect(mustRun(`echo '{"required":["a"]}' | ${command} validate-schema a.yaml -`)).toBe('Data is valid\n');
}

describeNeeding(['git'], 'the package', () => {
  it('holds only what it needs, and works installed globally from its tarball', () => {
    const { mustRun } = withSource();
    mustRun(
      'cd source; npm pack --pack-destination ..; cd ..; rm -rf source; npm install --global --prefix "$PWD/global" ./json-knife-*.tgz',
    );
    expectWorking(mustRun, 'global/bin/json-cli');
    const listed = mustRun('tar -tf json-knife-*.tgz').trim().split('\n');
    const tops = new Set(listed.map((path) => path.split('/')[1]));
    expect([...tops].sort()).toEqual(['LICENSE', 'README.md', 'bin', 'dist', 'package.json', 'schemas']);
    expect(mustRun('cat global/lib/node_modules/json-knife/dist/THIRD-PARTY-NOTICES.txt')).toMatch(
      /^js-yaml [\d.]+ \(MIT\)\n\n.*MIT/m,
    );
  });

  it('works as a dependency from a git URL', () => {
    const { mustRun } = withSource({ 'package.json': { name: 'user', private: true } });
    mustRun('npm install "git+file://$PWD/source"; rm -rf source');
    expectWorking(mustRun, 'node_modules/.bin/json-cli');
  });

  it('works installed globally from a git URL', () => {
    const { mustRun } = withSource();
    mustRun('npm install --global --prefix "$PWD/global" "git+file://$PWD/source"; rm -rf source');
    expectWorking(mustRun, 'global/bin/json-cli');
  });
});

describeNeeding(['git', 'pre-commit'], 'the pre-commit hooks', () => {
  it('format and validate files', () => {
    const { mustRun, run, write, read, path } = withSource({
      'user/schema.json': { properties: { port: { type: 'integer' } } },
      'user/app.json': '{"port":"x" // why\n}',
    });
    const hooks = [
      { id: 'json-cli-pretty-print', args: ['--indent', '2'], language_version: 'system' },
      { id: 'json-cli-validate', args: ['--schema', 'schema.json'], files: '^app', language_version: 'system' },
    ];
    write('user/.pre-commit-config.yaml', {
      repos: [{ repo: path('source'), rev: mustRun('git -C source rev-parse HEAD').trim(), hooks }],
    });
    const check = () =>
      run('export PRE_COMMIT_HOME=$PWD/cache; cd user; git init -q; git add .; pre-commit run --all-files');

    const first = check();
    expect([first.code, first.all]).toEqual([1, expect.stringContaining('app.json:2:')]);
    expect(read('user/app.json')).toBe('{\n  "port": "x" // why\n}\n');
    write('user/app.json', '{\n  "port": 1\n}\n');
    const second = check();
    expect(second.code, second.all).toBe(0);
  });
});
