import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it, TestRunner } from 'vitest';
import { corpusFolder, SHARED_CORPUS } from '../../scripts/corpus/folder.mjs';

const CORPUS = corpusFolder();

class AbsentSet extends Error {}

/** A path in the public test data. If its set was not fetched, the running test or suite skips with a notice. */
export function corpusPath(...parts) {
  const [set] = join(...parts).split('/');
  if (CORPUS === SHARED_CORPUS || existsSync(join(CORPUS, set))) return join(CORPUS, ...parts);
  const need = `the test data "${set}" (npm run corpus)`;
  const test = TestRunner.getCurrentTest();
  if (!test) throw new AbsentSet(need);
  notice(test.name, need);
  return test.context.skip();
}

export function readCorpusJson(...parts) {
  return JSON.parse(readFileSync(corpusPath(...parts), 'utf8'));
}

function notice(title, need) {
  process.stderr.write(`Skipped "${title}": it needs ${need}.\n`);
}

function skip(title, need) {
  notice(title, need);
  it.skip(title, () => {});
}

/**
 * A suite that needs `corpus`, commands or library files. Where one is absent it skips with a notice; in CI an absent
 * tool is a failure. The body runs only when all are there, so it may read the corpus to list its tests.
 */
export function describeNeeding(needs, title, body) {
  const isAbsent = (need) =>
    need.startsWith('/') ? !existsSync(need) : spawnSync('sh', ['-c', `command -v ${need}`]).status !== 0;
  const commands = needs.filter((need) => need !== 'corpus' && isAbsent(need)).join(' and ');
  if (commands !== '' && process.env.CI) {
    it(title, () => {
      throw new Error(`CI may not skip, and this needs ${commands}`);
    });
  } else if (commands !== '') skip(title, commands);
  else if (needs.includes('corpus') && !existsSync(CORPUS)) skip(title, 'the test data (npm run corpus)');
  else {
    describe(title, async () => {
      try {
        await body();
      } catch (error) {
        if (!(error instanceof AbsentSet)) throw error;
        skip(title, error.message);
      }
    });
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
