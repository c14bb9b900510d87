// What a worker thread does for `validate`. It only ever answers "this passes", for documents that need no message;
// all the rest is checked by the main thread, so the output is the same with any number of threads.
import { FORMAT_TABLE } from '../../core/formats/table.ts';
import type { Draft } from '../../core/schema/dialect.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import { CellReader } from '../../core/validate/cells.ts';
import { type Assignment, assign } from '../../core/validate/discovery/assignment.ts';
import { addressText, mentionFinder } from '../../core/validate/discovery/mentions.ts';
import type { SchemaChoice } from '../../core/validate/report/writer.ts';
import { LineScreener } from '../../core/validate/screening/lines.ts';
import { type PackedGraph, unpackGraph } from '../../core/validate/screening/packed-graph.ts';
import { Validator } from '../../core/validate/validator.ts';
import { openInput, type ReadOptions } from '../../node/input.ts';
import { parseDocuments, readAll } from '../../node/load.ts';
import type { TaskRunner } from '../../node/worker-pool.ts';

export interface ScreeningSetup {
  readonly assertFormats?: boolean;
  readonly draft?: Draft;
  readonly read: Omit<ReadOptions, 'warn'>;
}

/** The readings of a schema, which tasks name by `key`. */
export interface SharedSchema {
  readonly key: string;
  readonly graph: PackedGraph;
}

export interface FileTask {
  /** Absent for an input that the main thread has to read itself. */
  readonly path?: string;
  /** The key of the given schema. Without one the file has to find its own. */
  readonly given?: string;
  readonly configured?: Assignment;
  readonly catalogued?: Assignment;
}

/** Present for a file that is valid and gets no warning or note. */
export type PassedFile = { readonly choice?: SchemaChoice } | undefined;

export type ScreeningTask =
  { readonly key: string; readonly lines: Uint8Array } | { readonly files: readonly FileTask[] };
export type ScreeningResult = Uint8Array | PassedFile[];

export class ScreeningRunner implements TaskRunner<ScreeningTask, ScreeningResult, SharedSchema> {
  private readonly schemas = new Map<string, SchemaNode[]>();
  private readonly lineScreeners = new Map<string, LineScreener>();
  private readonly validator: Validator;
  private readonly cells: CellReader;

  constructor(private readonly setup: ScreeningSetup) {
    this.validator = new Validator({ assertFormats: setup.assertFormats });
    this.cells = new CellReader(this.validator);
  }

  update({ key, graph }: SharedSchema): void {
    const readings = unpackGraph(graph);
    this.schemas.set(key, readings);
    this.lineScreeners.set(key, new LineScreener(this.validator, readings));
  }

  async run(task: ScreeningTask): Promise<ScreeningResult> {
    if ('lines' in task) return (this.lineScreeners.get(task.key) as LineScreener).screen(task.lines);
    const results: PassedFile[] = [];
    for (const file of task.files) results.push(await this.screenFile(file).catch(() => undefined));
    return results;
  }

  private async screenFile({ path, given, configured, catalogued }: FileTask): Promise<PassedFile> {
    if (path === undefined) return undefined;
    let hasWarning = false;
    const warn = (): void => {
      hasWarning = true;
    };
    const input = await openInput(path, { ...this.setup.read, warn }, true);
    if (input.compressed) return void (await input.chunks.return());
    const { hasCells } = FORMAT_TABLE[input.format];
    const findMention = mentionFinder(input.format);
    let choice: SchemaChoice | undefined;
    for (const document of parseDocuments(input, await readAll(input, true))) {
      let key = given;
      if (key === undefined) {
        const mention = hasCells ? undefined : findMention(document);
        const assigned = assign(document.value, { input, mention, configured, draft: this.setup.draft }) ?? catalogued;
        if (typeof assigned !== 'object' || document.value === null) return undefined;
        [key, choice] = [addressText(assigned), assigned.choice];
      }
      const readings = this.schemas.get(key);
      if (!readings) return undefined;
      const passes = (): boolean => {
        const value = hasCells ? this.cells.read(readings[0], document.value) : document.value;
        return readings.every((schema) => this.validator.accepts(schema, value));
      };
      if (!this.validator.patterns.batchOnDemand(passes)) return undefined;
    }
    return hasWarning || (given === undefined && !choice) ? undefined : { choice };
  }
}
