// Prints a TOML file as JSON, with smol-toml.
const { readFileSync } = require('node:fs');
const { parse } = require('smol-toml');

process.stdout.write(JSON.stringify(parse(readFileSync(process.argv[2], 'utf8'))));
