import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { ROOT } from './cli.ts';

export const CORPUS = join(ROOT, '../shared/corpus');

export function corpusPath(...parts) {
  return join(CORPUS, ...parts);
}

export function readCorpusJson(...parts) {
  return JSON.parse(readFileSync(corpusPath(...parts), 'utf8'));
}

function isPresent(need) {
  return need === 'corpus' ? existsSync(CORPUS) : spawnSync('sh', ['-c', `command -v ${need}`]).status === 0;
}

/**
 * A suite that needs `corpus` or some commands. Where one is absent it skips with a notice, or fails in CI.
 * The body runs only when all are there, so it may read the corpus to list its tests.
 */
export function describeNeeding(needs, title, body) {
  const missing = needs
    .filter((need) => !isPresent(need))
    .map((need) => (need === 'corpus' ? '../shared/corpus' : need));
  if (missing.length === 0) {
    describe(title, body);
  } else if (process.env.CI) {
    it(title, () => {
      throw new Error(`CI may not skip, and this needs ${missing.join(' and ')}`);
    });
  } else {
    process.stderr.write(`Skipped "${title}": it needs ${missing.join(' and ')}.\n`);
    it.skip(title, () => {});
  }
}

export function describeCorpus(title, body) {
  describeNeeding(['corpus'], title, body);
}

/** Lets git commit in a test's own repository, whatever the user has configured. */
export const GIT_ENVIRONMENT = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/** One in every `step` of the entries, or all of them with `FULL_CORPUS=1`. */
export function shareOfCorpus(entries, step) {
  return entries.filter((_, index) => process.env.FULL_CORPUS || index % step === 0);
}
