// Turns each kind of expression into code.

import { isNumber, type LazyValue } from '../../value/value.ts';
import { formatter } from '../builtins/formats.ts';
import { builtinNames, compileBuiltin } from '../builtins/table.ts';
import { blame, describe, fail, Raised } from '../errors.ts';
import { constantOf } from '../syntax/constants.ts';
import { unknownFunctionHint, unknownVariableHint } from '../syntax/hints.ts';
import { type Arithmetic, compileError, type Node, type NodeOf } from '../syntax/tree.ts';
import { isTruthy } from '../values/access.ts';
import { negate } from '../values/operators.ts';
import { read } from '../values/read.ts';
import { assignment, modification, pathsToUpdate } from './assign.ts';
import { compileBind, compileForeach, compileReduce } from './bindings.ts';
import { callArgument, callFunction } from './calls.ts';
import {
  attempt,
  binary,
  blamed,
  type Code,
  collect,
  combine,
  conditional,
  constant,
  direct,
  Env,
  generator,
  NOTHING,
  pipe,
  SELF,
  sequence,
  unary,
} from './code.ts';
import { passedPart, pathPart, plainPart, valuePart } from './context.ts';
import { asComputed, descent, indexing, iteration, type Located, locatedValue } from './paths.ts';
import { perItem, revisesArray, withOldTags } from './revisions.ts';
import { type Context, outerEnv } from './scope.ts';
import { after, guarded } from './steps.ts';

/** Compiles the expressions that keep a path. All others compute a value. */
export function compile(node: Node, context: Context): Code {
  const { isPath } = context;
  switch (node.kind) {
    case 'identity':
      return SELF;
    case 'descend':
      return descent(isPath);
    case 'index':
      return indexing(passedPart(node.target, context), valuePart(node.key, context), { ...node, isPath });
    case 'iterate':
      return pipe(passedPart(node.target, context), iteration({ ...node, isPath }));
    case 'pipe': {
      const [left, right] = [passedPart(node.left, context), passedPart(node.right, context, true)];
      return pipe(left, node.left.kind === 'iterate' && !isPath ? perItem(right) : right);
    }
    case 'comma':
      return sequence(node.items.map((item, at) => passedPart(item, context, at === node.items.length - 1)));
    case 'if': {
      const condition = valuePart(node.condition, context);
      return conditional(
        condition,
        passedPart(node.whenTrue, context, true),
        passedPart(node.whenFalse, context, true),
      );
    }
    case 'alternative':
      return alternative(passedPart(node.left, context), passedPart(node.right, context, true), isPath);
    case 'try': {
      const body = passedPart(node.body, context);
      const handler = node.handler ? passedPart(node.handler, context, true) : NOTHING;
      return attempt(body, handler, isPath ? (error, input) => (input as Located).computed(error) : (error) => error);
    }
    case 'bind':
      return compileBind(node, context);
    case 'foreach':
      return compileForeach(node, context);
    case 'label':
      return label(passedPart(node.body, context, false, context.scope.with(`*${node.name}`)));
    case 'define':
      return passedPart(node.body, context, true, context.scope.withFunction(node.definition));
    case 'call':
      return compileCall(node, context);
    default: {
      const code = compileComputation(node, context);
      return isPath ? asComputed(code, node.kind === 'variable' || node.kind === 'reduce') : code;
    }
  }
}

type Computation = NodeOf<
  | 'literal'
  | 'template'
  | 'format'
  | 'array'
  | 'object'
  | 'negate'
  | 'binary'
  | 'and'
  | 'or'
  | 'assign'
  | 'reduce'
  | 'variable'
  | 'break'
>;

function compileComputation(node: Computation, context: Context): Code {
  const fixed = constantOf(node);
  if (fixed !== undefined) return constant(fixed);
  const { runtime } = context;
  const part = (inner: Node): Code => plainPart(inner, context);
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'template': {
      // The last interpolation changes slowest.
      const parts = node.parts.map((piece) =>
        typeof piece === 'string' ? constant(piece) : pipe(part(piece), part(node.format)),
      );
      return combine(parts.filter((piece) => piece.constant !== '').reverse(), (texts) =>
        texts.reduce((rest, text) => (text as string) + (rest as string)),
      );
    }
    case 'format':
      return unary(node.at, formatter(node.name));
    case 'array':
      return collect(runtime, node.body ? part(node.body) : NOTHING);
    case 'object':
      return compileObject(node, context);
    case 'negate':
      return pipe(part(node.operand), unary(node.at, negate));
    case 'binary':
      runtime.comparesWithNumbers ||=
        /[<=>]/.test(node.operator) && node.left.kind === 'index' && isNumber(constantOf(node.right));
      return binary(part(node.left), part(node.right), node.at, runtime.operators[node.operator]);
    case 'and':
      return conditional(part(node.left), pipe(part(node.right), direct(isTruthy)), constant(false));
    case 'or':
      return conditional(part(node.left), constant(true), pipe(part(node.right), direct(isTruthy)));
    case 'assign':
      return compileAssignment(node, context);
    case 'reduce':
      return compileReduce(node, context);
    case 'variable':
    case 'break':
      return compileReference(node, context);
  }
}

function compileObject({ members }: NodeOf<'object'>, context: Context): Code {
  const parts = members.flatMap(({ key, value }) => [plainPart(key, context), plainPart(value, context)]);
  return combine(parts, (values, input) => {
    const object = new Map<string, LazyValue>();
    for (let at = 0; at < values.length; at += 2) {
      const key = typeof values[at] === 'string' ? values[at] : read(values[at]);
      if (typeof key !== 'string') {
        throw blame(new Raised(`Cannot use ${describe(key)} as object key`), members[at / 2].at, values[at], input);
      }
      object.set(key, values[at + 1]);
    }
    return object;
  });
}

/** The keys of a path such as `.a[$k]`, which is found without following it. */
function simplePath(node: Node, context: Context): Code[] | undefined {
  if (node.kind === 'identity') return [];
  const keys = node.kind === 'index' && !node.isOptional ? simplePath(node.target, context) : undefined;
  if (!keys || node.kind !== 'index') return undefined;
  const key = plainPart(node.key, context);
  return key.one && [...keys, key];
}

function compileAssignment({ operator, left, right, at }: NodeOf<'assign'>, context: Context): Code {
  const { runtime } = context;
  const keys = simplePath(left, context);
  const paths = keys
    ? collect(
        runtime,
        combine(keys, (path) => path),
      )
    : pathsToUpdate(runtime, pathPart(left, context), at);
  const operand = plainPart(right, context);
  if (operator === '|=') {
    const keepTags = (old: LazyValue, value: LazyValue): LazyValue => withOldTags(old, value, runtime.noteKeptTag);
    return modification(runtime, paths, revisesArray(right) ? binary(SELF, operand, at, keepTags) : operand, at);
  }
  if (operator === '=')
    return blamed(
      assignment(runtime, paths, operand, (_old, value) => value),
      at,
    );
  const operate = operator === '//=' ? undefined : runtime.operators[operator.slice(0, -1) as Arithmetic];
  const change = (old: LazyValue, value: LazyValue): LazyValue => {
    try {
      return operate ? operate(old, value) : isTruthy(old) ? old : value;
    } catch (error) {
      throw blame(error, at, old, value);
    }
  };
  return blamed(assignment(runtime, paths, operand, change), at);
}

function alternative(left: Code, right: Code, isPath: boolean): Code {
  const counts = isPath ? (located: LazyValue) => isTruthy(locatedValue(located)) : isTruthy;
  const [first, second] = [left.one, right.one];
  if (first && second) {
    return direct((input, env) => {
      const value = first(input, env);
      return value !== undefined && counts(value) ? value : second(input, env);
    });
  }
  return generator([left, right], (input, env, emit) => {
    let isFound = false;
    const step = left.run(input, env, (value) => {
      if (!counts(value)) return undefined;
      isFound = true;
      return emit(value);
    });
    return after(step, () => (isFound ? undefined : right.run(input, env, emit)));
  });
}

/** As in jq, `break` raises an error, which `try` can catch too. Each run of a label has an error of its own. */
function label(body: Code): Code {
  return generator([body], (input, env, emit) => {
    const token = new Map([['__jq', 0]]);
    return guarded(
      () => body.run(input, new Env(token, env, env.depth), emit),
      (error) => {
        if (!(error instanceof Raised) || error.value !== token) throw error;
        return undefined;
      },
    );
  });
}

function compileReference({ kind, name, at }: NodeOf<'variable' | 'break'>, { scope }: Context): Code {
  const found = scope.find(kind === 'break' ? `*${name}` : name);
  if (!found) {
    if (kind === 'break') throw compileError(`there is no label ${name} around this break`, at);
    const known = scope.names().filter((other) => other[0] === '$');
    throw compileError(`${name} is not defined`, at, unknownVariableHint(name, known));
  }
  if (found.meaning.kind === 'global') return direct(found.meaning.value);
  const hops = scope.size - found.size;
  const variable = direct(
    hops === 0 ? (_input, env) => env.slot as LazyValue : (_input, env) => outerEnv(env, hops).slot as LazyValue,
  );
  return kind === 'break' ? pipe(variable, unary(at, fail)) : variable;
}

function compileCall(node: NodeOf<'call'>, context: Context): Code {
  const signature = `${node.name}/${node.args.length}`;
  const found = context.scope.find(signature);
  if (found?.meaning.kind === 'function') return callFunction(found.meaning.target, node, context);
  if (found) return callArgument(found, node.at, context);
  const code = compileBuiltin(signature, node, context);
  if (code) return code;
  const known = [...context.scope.names().filter((name) => name.includes('/')), ...builtinNames()];
  throw compileError(`${signature} is not defined`, node.at, unknownFunctionHint(node.name, node.args.length, known));
}
