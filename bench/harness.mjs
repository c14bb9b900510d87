// What every suite uses: generated files, timed processes, and rows that hold a figure against its target.
import { execSync, spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { corpusFolder } from '../scripts/corpus/folder.mjs';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const DATA = process.env.BENCH_DATA ?? join(ROOT, 'bench/.data');
export const CORPUS = corpusFolder();

// Loading extra certificates adds tens of milliseconds to every start of Node, ours and the peers' alike.
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
/** With no cache in the home folder, and with the peers' reports of usage and checks for updates turned off. */
export const ENVIRONMENT = {
  ...inherited,
  XDG_CACHE_HOME: '/dev/null',
  REDOCLY_TELEMETRY: 'off',
  REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
};

export function jsonCli(...args) {
  return [process.execPath, join(ROOT, 'bin/json-cli.js'), ...args];
}

/** The command line of a peer from bench/package.json, which is installed on first use. */
export function peer(command, ...args) {
  const path = join(ROOT, 'bench/node_modules/.bin', command);
  if (!existsSync(path))
    execSync('npm ci --ignore-scripts', { cwd: join(ROOT, 'bench'), stdio: ['ignore', 'ignore', 'inherit'] });
  return [path, ...args];
}

/** The path of a generated file or folder. `make(path)` runs only if it is not there yet. */
export function generated(name, make) {
  const path = join(DATA, name);
  if (!existsSync(path)) {
    mkdirSync(DATA, { recursive: true });
    make(`${path}.partial`);
    renameSync(`${path}.partial`, path);
  }
  return path;
}

function run(argv, { exit = 0, stdout = 'ignore', cwd } = {}) {
  const start = performance.now();
  const result = spawnSync(argv[0], argv.slice(1), {
    cwd,
    env: ENVIRONMENT,
    stdio: ['ignore', stdout, 'pipe'],
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.error?.code === 'ENOENT')
    throw new Error(`${argv[0]} is missing; on Debian: apt-get install jq gojq miller time`);
  if (result.status !== exit) throw new Error(`${argv.join(' ')} exited ${result.status}\n${result.stderr}`);
  return seconds;
}

/**
 * Times whole processes, taking turns so that a busy moment costs all of them alike.
 *
 * Each entry is a command line, or `{ argv, exit, cwd, prepare }` where `prepare` runs untimed before each run.
 * Each result is `{ seconds, megabytes, output() }`: the median of `runs`, and the peak resident memory and the stdout
 * of one run before those, which also warms the page cache. With `keepOutput: false` that stdout is dropped too.
 */
export function measure(entries, { runs = 5, keepOutput = true } = {}) {
  const jobs = entries.map((entry) => (Array.isArray(entry) ? { argv: entry } : entry));
  mkdirSync(DATA, { recursive: true });
  const results = jobs.map((job, index) => {
    const [memoryPath, outputPath] = [join(DATA, 'memory.txt'), join(DATA, `output-${index}.txt`)];
    const stdout = openSync(keepOutput ? outputPath : '/dev/null', 'w');
    job.prepare?.();
    run(['/usr/bin/time', '-q', '-f', '%M', '-o', memoryPath, ...job.argv], { ...job, stdout });
    closeSync(stdout);
    return {
      megabytes: (Number(readFileSync(memoryPath, 'utf8')) * 1024) / 1e6,
      output: () => readFileSync(outputPath, 'utf8'),
    };
  });
  const times = jobs.map(() => []);
  for (let round = 0; round < runs; round++) {
    for (const [index, job] of jobs.entries()) {
      job.prepare?.();
      times[index].push(run(job.argv, job));
    }
  }
  return results.map((result, index) => ({ ...result, seconds: times[index].sort((a, b) => a - b)[runs >> 1] }));
}

export const missed = [];

/** Prints a Markdown row. `target` is `{ atLeast }`, `{ atMost }` or `{ exactly }`, or absent for a plain figure. */
export function row(work, figure, unit, target = {}, detail = '') {
  const { atLeast, atMost, exactly } = target;
  const met = figure >= (atLeast ?? exactly ?? -Infinity) && figure <= (atMost ?? exactly ?? Infinity);
  const [[kind, bound] = []] = Object.entries(target).filter(([, value]) => value !== undefined);
  const goal = kind
    ? `${{ atLeast: '≥ ', atMost: '≤ ', exactly: '' }[kind]}${bound}${unit}${met ? '' : ' MISSED'}`
    : '';
  if (!met) missed.push(work);
  console.log(`| ${work} | ${Number(figure.toPrecision(3))}${unit} | ${goal} | ${detail} |`);
}

const inSeconds = ({ seconds }) => `${Number(seconds.toPrecision(3))} s`;

/** How many times as fast as the peer we are. */
export function speedRow(work, ours, theirs, atLeast) {
  row(work, theirs.seconds / ours.seconds, '×', { atLeast }, `${inSeconds(ours)} against ${inSeconds(theirs)}`);
}

/** How many times as long as the baseline something takes. */
export function costRow(work, measured, baseline, atMost) {
  row(
    work,
    measured.seconds / baseline.seconds,
    '×',
    { atMost },
    `${inSeconds(measured)} against ${inSeconds(baseline)}`,
  );
}

export function memoryRow(work, measured, atMost) {
  row(`${work}: peak memory`, measured.megabytes, ' MB', { atMost });
}
