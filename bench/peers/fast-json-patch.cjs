// What a user of fast-json-patch runs to diff two files.
const { readFileSync } = require('node:fs');
const { compare } = require('fast-json-patch');

const [before, after] = process.argv.slice(2).map((path) => JSON.parse(readFileSync(path, 'utf8')));
console.log(JSON.stringify(compare(before, after)));
