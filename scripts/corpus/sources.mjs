import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';

const TIME_LIMIT = 300_000;

function run(cwd, [command, ...args], input = '') {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: '0' };
  const result = spawnSync(command, args, {
    cwd,
    env,
    input,
    encoding: 'utf8',
    timeout: TIME_LIMIT,
    maxBuffer: 2 ** 28,
  });
  if (result.status === 0) return result.stdout.trim();
  throw new Error(result.error?.message ?? result.stderr.trim().split('\n').at(-1));
}

/** Fetches the sources of test data into a scratch folder, and clones each repository once. */
export class Downloads {
  #scratch;
  #clones = new Map();

  constructor(scratch) {
    this.#scratch = scratch;
  }

  /** A folder that has those of `paths` that the source has. */
  fetch(source, paths) {
    const tree = mkdtempSync(join(this.#scratch, 'tree-'));
    if (source.npm) {
      const archive = run(tree, ['npm', 'pack', '--silent', '--ignore-scripts', source.npm]);
      run(tree, ['tar', '-xzf', archive, ...paths.map((path) => `package/${path}`)]);
      return join(tree, 'package');
    }
    const clone = this.#clone(source.git);
    const wanted =
      source.revision ??
      run(clone, ['git', 'rev-list', '-1', '--first-parent', `--before=${source.before}T00:00Z`, 'origin/HEAD']);
    // A sparse checkout downloads only these files, and byte for byte whatever the user's line ends are.
    const git = ['git', '-c', 'core.autocrlf=false', '-C', clone];
    run(clone, [...git, 'worktree', 'add', '--quiet', '--detach', '--no-checkout', tree, `${wanted}^{commit}`]);
    const patterns = paths.map((path) => (path === '.' ? '/*' : `/${path}`)).join('\n');
    run(tree, ['git', 'sparse-checkout', 'set', '--no-cone', '--stdin'], patterns);
    run(tree, [...git.with(-1, tree), 'reset', '--quiet', '--hard']);
    return tree;
  }

  #clone(url) {
    if (!this.#clones.has(url)) {
      const clone = mkdtempSync(join(this.#scratch, 'clone-'));
      run(clone, ['git', 'clone', '--quiet', '--filter=blob:none', '--no-checkout', url, '.']);
      this.#clones.set(url, clone);
    }
    return this.#clones.get(url);
  }
}
