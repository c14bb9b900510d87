// Finds a built-in function in the tables of all the families.

import type { LazyValue } from '../../value/value.ts';
import { type Code, constant } from '../compile/code.ts';
import { passedPart, pathPart, valuePart } from '../compile/context.ts';
import { asComputed } from '../compile/paths.ts';
import type { Context } from '../compile/scope.ts';
import type { NodeOf } from '../syntax/tree.ts';
import { read } from '../values/read.ts';
import { applying, type Call, type Forms, type Functions } from './builtin.ts';
import { COLLECTION_FORMS, COLLECTION_FUNCTIONS } from './collections.ts';
import { CONTROL_FLOWS, CONTROL_FORMS } from './control.ts';
import { DATE_FUNCTIONS } from './dates.ts';
import { FORMAT_FORMS } from './formats.ts';
import { HOST_FLOWS, HOST_FORMS } from './host.ts';
import { MATH_FUNCTIONS, NUMERIC_FUNCTIONS, numericFunction } from './math.ts';
import { ORDER_FORMS, ORDER_FUNCTIONS } from './order.ts';
import { PATH_FLOWS, PATH_FORMS } from './paths.ts';
import { REGEX_FORMS } from './regex.ts';
import { STRING_FUNCTIONS } from './strings.ts';

/** A function in these tables can stand in a path, and has code both for values and for paths. */
const FLOWS: readonly Forms[] = [CONTROL_FLOWS, PATH_FLOWS, HOST_FLOWS];
const FORMS: readonly Forms[] = [
  CONTROL_FORMS,
  COLLECTION_FORMS,
  ORDER_FORMS,
  PATH_FORMS,
  FORMAT_FORMS,
  REGEX_FORMS,
  HOST_FORMS,
  { 'builtins/0': () => constant(builtinNames()) },
];
const FUNCTIONS: readonly Functions[] = [
  COLLECTION_FUNCTIONS,
  ORDER_FUNCTIONS,
  STRING_FUNCTIONS,
  MATH_FUNCTIONS,
  DATE_FUNCTIONS,
];

export function builtinNames(): string[] {
  const tables = [...FLOWS, ...FORMS, ...FUNCTIONS, NUMERIC_FUNCTIONS];
  return tables.flatMap((table) => Object.keys(table)).filter((name) => name[0] !== '_');
}

function find<Entry>(tables: readonly Readonly<Record<string, Entry>>[], signature: string): Entry | undefined {
  return tables.find((table) => signature in table)?.[signature];
}

function callOf({ args, at }: NodeOf<'call'>, context: Context): Call {
  return {
    runtime: context.runtime,
    at,
    isPath: context.isPath,
    passed: (index) => passedPart(args[index], context),
    value: (index) => valuePart(args[index], context),
    paths: (index) => pathPart(args[index], context),
  };
}

/** Returns undefined if there is no such function. */
export function compileBuiltin(signature: string, node: NodeOf<'call'>, context: Context): Code | undefined {
  context.runtime.used.add(signature);
  const flow = find(FLOWS, signature);
  if (flow) return flow(callOf(node, context));
  const call = callOf(node, { ...context, isPath: false });
  const compute = find(FUNCTIONS, signature) ?? numericFunction(signature);
  const code = compute
    ? applying(call, node.args.length, opening(compute, node.args.length))
    : find(FORMS, signature)?.(call);
  return code && context.isPath ? asComputed(code, true) : code;
}

/** A function that gives its input back has passed it on, so the input keeps its tag. */
function opening(compute: Functions[string], count: number): (input: LazyValue, ...args: LazyValue[]) => LazyValue {
  return (input, first, second, third) => {
    const opened = read(input);
    const result = count === 0 ? compute(opened) : compute(opened, read(first), read(second), read(third));
    return result === opened && opened !== 0 ? input : result;
  };
}
