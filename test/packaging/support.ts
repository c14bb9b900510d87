import { expect } from 'vitest';
import { COMMANDS } from '../../src/cli/table.ts';
import { folder, ROOT } from '../support/cli.ts';
import { runExample } from '../support/examples.ts';
import { GIT_ENVIRONMENT } from '../support/requirements.ts';

/** A folder with a repository `source` that holds the working tree, with nothing installed or built. */
export function withSource(files = {}) {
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

/** What buildah adds when the program in an image exits with anything but 0. */
const RUNNER_REMARKS = /^(?:subprocess exited with|Error: exit) status \d\n/gm;

/** Runs the first example of every command with another `json-cli`, which must do what the checkout's does. */
export function expectEveryCommand(program) {
  for (const { name, examples } of COMMANDS) {
    const line = examples[0].line.replace('json-cli gen-json', '$& --rand-seed 1');
    const [expected, found] = [undefined, program].map((one) => runExample(name, line, one));
    expect(expected.code, line).toBeLessThan(2);
    // buildah kills a server outright, perhaps before its note.
    const stderr = name === 'serve' ? expected.stderr : found.stderr.replace(RUNNER_REMARKS, '');
    expect({ ...found, stderr }, line).toEqual(expected);
  }
}
