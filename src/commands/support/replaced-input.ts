import { statSync } from 'node:fs';
import { isFile } from '../../node/locations.ts';
import { terminalReporter } from '../../node/reporter.ts';

/** For a command whose result is another kind of thing than its input, as a schema is to its data. */
export function warnIfInputIsReplaced(
  { output, check }: { readonly output?: string; readonly check?: boolean },
  inputs: readonly string[],
  result: string,
): void {
  if (output === undefined || check || !isFile(output)) return;
  const { dev, ino } = statSync(output, { bigint: true });
  const files = inputs.filter(isFile).map((path) => statSync(path, { bigint: true }));
  if (!files.some((file) => file.dev === dev && file.ino === ino)) return;
  terminalReporter.warn({ message: `this input is overwritten with ${result}`, place: { file: output } });
}
