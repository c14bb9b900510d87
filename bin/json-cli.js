#!/usr/bin/env node
// Each command is bundled as a program of its own, so that starting one loads nothing of the others.
const { compile } = require('./program.js');

const name = process.argv[2] ?? '';
const dist = `${__dirname}/../dist`;
// The main program can do all that they do, and it alone has help.
const isPlainRun = /^[a-z-]+$/.test(name) && !process.argv.some((word) => /^(?:--help|-[^-]*h)/.test(word));
const program = (isPlainRun && compile(`${dist}/commands/${name}.js`)) || compile(`${dist}/main.js`);

if (program) program.runInThisContext()(require, __filename);
else {
  console.error('json-cli: this checkout is not built yet; run "npm ci"');
  process.exitCode = 2;
}
