// Runs the suites in bench/suites, or those named as arguments. Exits 1 if a target is missed.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { missed } from './harness.mjs';

const all = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${all.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  console.log(`\n### ${name}\n\n| Work | Result | Target | Detail |\n|---|---|---|---|`);
  await (await import(`./suites/${name}.mjs`)).default();
}
console.log(missed.length > 0 ? `\nMissed: ${missed.join('; ')}` : '\nEvery target is met.');
process.exitCode = missed.length > 0 ? 1 : 0;
