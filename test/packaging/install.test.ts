import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { version } from '../../package.json';
import { describeNeeding } from '../support/requirements.ts';
import { expectLibrary } from './library.ts';
import { expectEveryCommand, withSource } from './support.ts';

function expectWorking(mustRun, command) {
  expect(mustRun(`${command} --version; ${command} minify a.yaml`)).toBe(`${version}\n{"a":1}\n`);
  expect(mustRun(`echo '{"required":["a"]}' | ${command} validate-schema a.yaml -`)).toBe('Data is valid\n');
}

describeNeeding(['git'], 'the package', () => {
  it('holds only what it needs, and works from its tarball, as a command and as a library', () => {
    const place = withSource({ 'package.json': { name: 'user', private: true } });
    const { mustRun, path } = place;
    mustRun(
      'cd source; npm pack --pack-destination ..; cd ..; rm -rf source; npm install --global --prefix "$PWD/global" ./json-knife-*.tgz',
    );
    expectWorking(mustRun, 'global/bin/json-cli');
    expectEveryCommand(`"${path('global/bin/json-cli')}"`);
    mustRun('npm install ./json-knife-*.tgz');
    expectLibrary(place);
    const listed = mustRun('tar -tf json-knife-*.tgz').trim().split('\n');
    const tops = new Set(listed.map((path) => path.split('/')[1]));
    expect([...tops].sort()).toEqual(['LICENSE', 'README.md', 'bin', 'dist', 'package.json', 'schemas']);
    expect(mustRun('cat global/lib/node_modules/json-knife/dist/THIRD-PARTY-NOTICES.txt')).toMatch(
      /^js-yaml [\d.]+ \(MIT\)\n\n.*MIT/m,
    );
  });

  it('works as a dependency from a git URL', () => {
    const place = withSource({ 'package.json': { name: 'user', private: true } });
    const { mustRun, path } = place;
    mustRun('npm install "git+file://$PWD/source"; rm -rf source');
    expectWorking(mustRun, 'node_modules/.bin/json-cli');
    expectEveryCommand(`"${path('node_modules/.bin/json-cli')}"`);
    expectLibrary(place);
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

describeNeeding(['git'], 'the GitHub action', () => {
  it('builds itself, runs its arguments with no shell reading them, and puts json-cli on the PATH', () => {
    const { run, read, path } = withSource({
      'a b.json': '{"port": "x"}',
      's.json': { properties: { port: { type: 'integer' } } },
    });
    const { runs, inputs } = parse(read('source/action.yml'));
    const [step] = runs.steps;
    expect([step.env, inputs.args.default]).toEqual([
      { JSON_CLI_ARGS: '${{ inputs.args }}' },
      expect.stringMatching(/^validate /),
    ]);
    const act = (args) =>
      run(`export GITHUB_ACTION_PATH="${path('source')}" GITHUB_PATH="$PWD/paths" RUNNER_TEMP="$PWD"
        JSON_CLI_ARGS=$(cat <<'END'\n${args}\nEND\n) ${step.run}`);

    expect(act("validate 'a b.json' s.json --format github")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^::error file=a b.json,line=1/),
    });
    expect(act('set a.yaml /a "$(echo no);`x`" --string').stdout).toBe('{"a":"$(echo no);`x`"}\n');
    expect([act('').code, act("minify 'a").code]).toEqual([0, 2]);
    expect(run('PATH="$(tail -1 paths):$PATH" json-cli minify a.yaml').stdout).toBe('{"a":1}\n');
  });
});
