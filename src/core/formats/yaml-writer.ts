import type { Reporter } from '../diagnostics/reporter.ts';
import type { FormatWriter, OutputStyle, TextSink } from './definition.ts';
import { stringifyYaml } from './yaml/write.ts';

/** Each document ends in a line break, as that can be part of a block scalar. */
export function yamlWriter(sink: TextSink, { indent }: OutputStyle, { progress }: Reporter): FormatWriter {
  let documents = 0;
  return {
    write: (value) =>
      sink(stringifyYaml(value, { indent: indent.length || undefined, follows: documents++ > 0, progress })),
    end: () => {},
  };
}
