// The floor for reading JSON Lines in Node: parse each line and keep nothing.
const { closeSync, openSync, readSync } = require('node:fs');
const { StringDecoder } = require('node:string_decoder');

const file = openSync(process.argv[2], 'r');
const [buffer, decoder] = [Buffer.allocUnsafe(64 * 1024), new StringDecoder()];
let [rest, documents] = ['', 0];
for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
  const lines = (rest + decoder.write(buffer.subarray(0, size))).split('\n');
  rest = lines.pop();
  for (const line of lines) if (JSON.parse(line) !== undefined) documents++;
}
closeSync(file);
console.log(documents);
