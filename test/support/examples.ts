import { chmodSync, cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, folder, ROOT } from './cli.ts';

/** A server is stopped once it has printed its address, whose port differs from run to run. */
const untilListening = (line) => `
  coproc SERVER { exec ${line}; }; server=$SERVER_PID
  read -r address <&"\${SERVER[0]}" && echo "\${address%:*}" && kill $server && { wait $server; true; }`;

/**
 * Runs an example from a command's help, in a folder with the files of test/assets/help/<command>. `program` is the
 * shell's words for json-cli. It gives the exit code, the output, and a checksum of each file afterwards.
 */
export function runExample(command, line, program = `"${process.execPath}" "${BIN}"`) {
  const [files, tools] = [folder(), folder({ 'json-cli': `#!/bin/sh\nexec ${program} "$@"\n` })];
  chmodSync(tools.path('json-cli'), 0o755);
  const assets = join(ROOT, 'test/assets/help', command);
  if (existsSync(assets)) cpSync(assets, files.path(), { recursive: true });
  const setup = `set -o pipefail; unset -f json-cli; export PATH="${tools.path()}:$PATH" TMPDIR="${tools.path()}"`;
  const result = files.shell(`${setup}\n${command === 'serve' ? untilListening(line) : line}`);
  return { ...result, files: files.shell('find . -type f -exec cksum {} + | sort').stdout };
}
