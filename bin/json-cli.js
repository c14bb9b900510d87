#!/usr/bin/env node
// Each command is bundled as a program of its own, so that starting one loads nothing of the others.
const { existsSync } = require('node:fs');

const name = process.argv[2] ?? '';
const dist = `${__dirname}/../dist`;
const own = `${dist}/commands/${name}.js`;
const program = /^[a-z-]+$/.test(name) && existsSync(own) ? own : `${dist}/main.js`;

if (existsSync(program)) require(program);
else {
  console.error('json-cli: this checkout is not built yet; run "npm ci"');
  process.exitCode = 2;
}
