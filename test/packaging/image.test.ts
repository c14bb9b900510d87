import { expect, it } from 'vitest';
import { describeNeeding } from '../support/requirements.ts';
import { expectEveryCommand, withSource } from './support.ts';

describeNeeding(['git', 'buildah'], 'the Docker image', () => {
  it('runs every command, with or without the name json-cli, as a user who is not root', (test) => {
    test.skip(process.getuid?.() !== 0, 'buildah needs root here');
    const { mustRun, run, path, read } = withSource();
    mustRun('mkdir image; source/packaging/build-image.sh image; rm -rf source');
    const image = `"${path('image/run-image')}"`;

    mustRun('mkdir mounted; cp a.yaml mounted; chown -R 4321:4321 mounted');
    const inside = (line) => run(`cd mounted; ${line}`);
    expect(inside(`echo '[ 1 ]' | ${image} minify -; ${image} json-cli minify a.yaml`).stdout).toBe('[1]\n{"a":1}\n');
    expect(['resolve a.yaml /absent', 'minify absent'].map((args) => inside(`${image} ${args}`).code)).toEqual([1, 2]);
    expect(inside(`${image} sh -c 'echo "$(id -u) $PWD"'`).stdout).toBe('1000 /code\n');
    expect(inside(`RUN_AS=4321:4321 ${image} minify a.yaml -o a.json; stat -c %u a.json`).stdout).toBe('4321\n');
    expect(read('mounted/a.json')).toBe('{"a":1}');

    expectEveryCommand(`env -u TMPDIR RUN_AS=0:0 ${image}`);
  });
});
