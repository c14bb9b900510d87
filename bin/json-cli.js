#!/usr/bin/env node
// Each command is bundled as a program of its own, so that starting one loads nothing of the others.
const { compile } = require('./program.js');

const name = process.argv[2] ?? '';
const dist = `${__dirname}/../dist`;
const program = (/^[a-z-]+$/.test(name) && compile(`${dist}/commands/${name}.js`)) || compile(`${dist}/main.js`);

if (program) program.runInThisContext()(require, __filename);
else {
  console.error('json-cli: this checkout is not built yet; run "npm ci"');
  process.exitCode = 2;
}
