export {
  type GenOpenapiOptions,
  type GenSchemaOptions,
  genOpenapi,
  genSchema,
} from './api/from-typescript.ts';
export type { ReportOptions } from './api/options.ts';
export { type ParseTextOptions, parse, type StringifyOptions, stringify } from './api/parse.ts';
export { type LoadSchemaOptions, loadSchema, type Schema, type SchemaSource } from './api/schema.ts';
export { type Diagnostic, type ErrorCode, JsonKnifeError } from './core/diagnostics/error.ts';
export type { Format } from './core/formats/document.ts';
export { type Plain, toPlain } from './core/value/plain.ts';
export { ExactNumber, type Value } from './core/value/value.ts';
