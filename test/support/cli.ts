import { spawn, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/json-cli.js');

/** The environment without the variables that would change a command's behaviour or slow its start. */
export function environment(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/_proxy$|^NO_COLOR$|^NODE_EXTRA_CA_CERTS$|^JSON_CLI_CACHE$/i.test(name),
  );
  // No folder can be made there, so nothing is cached unless a test names a place.
  return { ...Object.fromEntries(kept), XDG_CACHE_HOME: '/dev/null', ...extra };
}

/** Runs the built command. Options: `cwd`, `input` for stdin, `env`. */
export function cli(args, { cwd = ROOT, input = '', env = {} } = {}) {
  const options = { cwd, input, env: environment(env), maxBuffer: 2 ** 30, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { code: status, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Like `cli`, but leaves this process free to answer, as a test with a server must. */
export function cliAsync(args, { cwd = ROOT, input = '', env = {} } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: environment(env) });
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => {
    child.on('close', (code) =>
      resolve({ code, stdout: Buffer.concat(out).toString(), stderr: Buffer.concat(err).toString() }),
    );
  });
}

/** Runs a bash line in which `json-cli` is the built command. */
export function shell(line, { cwd = ROOT, input = '', env = {}, timeout = 100_000 } = {}) {
  const script = `json-cli() { "${process.execPath}" "${BIN}" "$@"; }\n${line}`;
  const options = { cwd, input, env: environment(env), encoding: 'utf8', maxBuffer: 2 ** 30, timeout };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script], options);
  return { code: status, stdout, stderr };
}

/** A folder that lasts as long as the running test. Content that is not text or bytes is written as JSON. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'json-cli-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name = '') => join(root, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    path,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    bytes: (name) => readFileSync(path(name)),
    cli: (args, options = {}) => cli(args, { cwd: root, ...options }),
    shell: (line, options = {}) => shell(line, { cwd: root, ...options }),
  };
}

/** A folder in which examples run as they would from the project's root, but cannot change the project. */
export function folderWithAssets() {
  const files = folder();
  for (const part of ['test/assets', 'examples']) cpSync(join(ROOT, part), files.path(part), { recursive: true });
  return files;
}
