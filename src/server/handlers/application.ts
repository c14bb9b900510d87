// Finds the handlers and the hooks in what a user gave, and holds the state that the hooks share.

import { describeKind } from '../../api/arguments.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { listSome, nearest, quote } from '../../core/diagnostics/words.ts';
import { placeOf } from '../../core/formats/document.ts';
import { type Operation, operationName } from '../../core/openapi/model.ts';
import type { Members } from './shapes.ts';
import type { Handler, Hooks } from './types.ts';

export interface HandlerModule {
  readonly exports: object;
  /** What messages call the module. */
  readonly file?: string;
}

export interface FoundHandler {
  readonly run: Handler;
  /** False only if the function's source shows that it never looks at its second argument. */
  readonly readsRequest: boolean;
}

const HOOK_NAMES = ['start', 'stop', 'authenticate', 'around'];

/** A CommonJS module may have its exports under `default`. */
function ownersOf({ exports }: HandlerModule): Members[] {
  return [exports, (exports as Members).default].filter((owner) => Object(owner) === owner) as Members[];
}

function refuse(message: string, file: string | undefined, hint?: string): JsonKnifeError {
  return new JsonKnifeError(message, { code: 'invalid-input', place: file === undefined ? undefined : { file }, hint });
}

/** Returns a module's hooks. An export of that name with nothing like a hook in it is the module's own affair. */
function exportedHooks(module: HandlerModule): object | undefined {
  const hooks = ownersOf(module).find((owner) => owner.hooks !== undefined)?.hooks;
  if (hooks instanceof Promise) throw refuse('the hooks must be an object, not a Promise', module.file);
  if (typeof hooks !== 'object' || hooks === null) return undefined;
  const isLikeHook = (name: string): boolean => /^auth/i.test(name) || nearest(name, HOOK_NAMES) !== undefined;
  return HOOK_NAMES.some((name) => name in hooks) || Object.keys(hooks).some(isLikeHook) ? hooks : undefined;
}

/** A misspelt or empty `authenticate` would let everyone in, so whatever is not understood is an error. */
function checkedHooks(hooks: object, file: string | undefined): Members {
  const unknown =
    Object.getPrototypeOf(hooks) === Object.prototype && Object.keys(hooks).find((name) => !HOOK_NAMES.includes(name));
  if (unknown) {
    const close = nearest(unknown, HOOK_NAMES);
    throw refuse(
      `there is no hook ${quote(unknown)}`,
      file,
      close ? `did you mean ${quote(close)}?` : `the hooks are ${HOOK_NAMES.join(', ')}`,
    );
  }
  const entries = HOOK_NAMES.filter((name) => name in hooks).flatMap((name) => {
    const hook = (hooks as Members)[name];
    if (hook === undefined && name !== 'authenticate') return [];
    const isSchemes = name === 'authenticate';
    if (isSchemes ? typeof hook === 'object' && hook !== null : typeof hook === 'function') {
      return [[name, isSchemes ? hook : (hook as Handler).bind(hooks)]];
    }
    const wanted = isSchemes ? 'an object with a function for each security scheme' : 'a function';
    throw refuse(`the hook ${name} must be ${wanted}, not ${hook === null ? 'null' : describeKind(hook)}`, file);
  });
  return Object.fromEntries(entries);
}

/** A simple list of parameters: a name or a flat pattern, then perhaps a name for the request, then perhaps one more. */
const SIMPLE_PARAMETERS =
  /^[\w$*\s]*\(\s*(?:[\w$]*|\{[\w$\s,:.]*\})\s*(?:,\s*([\w$]+)\s*(?:,\s*(?:[\w$]+|\{[\w$\s,:]*\})\s*)?)?,?\s*\)|^(?:async\s+)?[\w$]+\s*=>/;

/** Making a `Request` costs as much as all else in a small call, so it is left out where it cannot be noticed. */
function readsRequest(handler: Handler): boolean {
  const source = Function.prototype.toString.call(handler);
  const match = SIMPLE_PARAMETERS.exec(source);
  if (!match || /\barguments\b|\beval\b|\[native code\]|\\u/.test(source)) return true;
  return match[1] !== undefined && source.split(/[^\w$]+/).filter((word) => word === match[1]).length > 1;
}

export class Application {
  readonly hooks: Hooks;
  /** What `hooks.start` gave. */
  state: object | undefined;
  private isStarted = false;

  constructor(
    readonly modules: readonly HandlerModule[],
    given?: object,
  ) {
    const hooks: Members = {};
    for (const module of modules) {
      for (const [name, hook] of Object.entries(checkedHooks(exportedHooks(module) ?? {}, module.file))) {
        const isShared = modules.some((other) => other !== module && exportedHooks(other) === exportedHooks(module));
        if (name in hooks && !isShared) throw refuse(`another module has the hook ${name} too`, module.file);
        hooks[name] = hook;
      }
    }
    this.hooks = { ...hooks, ...checkedHooks(given ?? {}, undefined) };
    if (modules.length === 0 && this.hooks.around) throw refuse('the hook around needs handlers to wrap', undefined);
  }

  async start(): Promise<void> {
    const state = await this.hooks.start?.();
    this.state = state ?? undefined;
    this.isStarted = true;
  }

  async stop(): Promise<void> {
    if (!this.isStarted) return;
    this.isStarted = false;
    await this.hooks.stop?.(this.state);
  }

  /** Throws if a module's `hooks` is a function that is no handler, since its `authenticate` would never run. */
  refuseHookFactory(operations: readonly Operation[]): void {
    const module = this.modules.find((one) => ownersOf(one).some(({ hooks }) => typeof hooks === 'function'));
    if (module && !operations.some(({ id }) => id === 'hooks'))
      throw refuse('the hooks must be an object, not a function', module.file);
  }

  /** Returns the function for each operation, and throws if one has none. */
  handlersFor(operations: readonly Operation[]): Map<Operation, FoundHandler> {
    const found = new Map<Operation, FoundHandler>();
    for (const operation of operations) {
      const { id, origin } = operation;
      if (id === undefined) {
        throw new JsonKnifeError(`${operationName(operation)} has no operationId, so no handler can be named for it`, {
          code: 'not-found',
          place: placeOf(origin.file.document, origin.path),
        });
      }
      const has = (owner: Members): boolean =>
        typeof owner[id] === 'function' && (Object.hasOwn(owner, id) || !(id in Object.prototype));
      const handlerIn = (module: HandlerModule): Handler | undefined =>
        ownersOf(module).find(has)?.[id] as Handler | undefined;
      const [module, ...others] = this.modules.filter(handlerIn);
      const handler = module && handlerIn(module);
      if (!handler) continue;
      const rival = others.find((other) => handlerIn(other) !== handler);
      if (rival) throw refuse(`${module.file} has a handler ${quote(id)} too`, rival.file);
      // Node copies some of the members of `default` to named exports, but their `this` is still the original object.
      const run = handler.bind(ownersOf(module).findLast((owner) => owner[id] === handler));
      found.set(operation, { run, readsRequest: readsRequest(handler) });
    }
    const missing = operations.filter((operation) => !found.has(operation));
    if (missing.length === 0) return found;
    const ids = new Set(operations.map(({ id }) => id));
    const spare = this.modules
      .flatMap(ownersOf)
      .flatMap(Object.keys)
      .filter((name) => !ids.has(name));
    const close = nearest(missing[0].id ?? '', spare);
    const names = missing.map((operation) => `${quote(operation.id ?? '')} (${operationName(operation)})`);
    const { file } = this.modules[0];
    throw new JsonKnifeError(`there is no handler for ${listSome(names)}`, {
      code: 'not-found',
      place: file === undefined ? undefined : { file },
      hint: close
        ? `is ${quote(close)} meant to be ${quote(missing[0].id ?? '')}?`
        : 'export a function named by each operation id',
    });
  }
}
