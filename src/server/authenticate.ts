// Decides who a caller is, before the body is read and before anything else in the request is judged.

import { JsonKnifeError, type Warn } from '../core/diagnostics/error.ts';
import { nearest, quote } from '../core/diagnostics/words.ts';
import { placeOf } from '../core/formats/document.ts';
import {
  credentialAt,
  credentialPlace,
  credentialPlaces,
  missingCredentials,
  type TextAt,
} from '../core/openapi/credentials.ts';
import { isToken, splitTarget } from '../core/openapi/messages.ts';
import { type Credential, type Operation, operationName } from '../core/openapi/model.ts';
import { ParameterSource } from '../core/openapi/parameter-source.ts';
import { Bytes } from '../core/platform/platform.ts';
import { fetchRequest, type Header, type Incoming, type ProblemEntry, problem, type Reply } from './exchange.ts';
import type { Application } from './handlers/application.ts';
import { withDeadline } from './limits.ts';
import { internalError, summarizeProblems } from './log.ts';

export interface Identity {
  readonly principal?: unknown;
}

/** Promises the caller's identity, or the refusal. */
export type Authenticate = (operation: Operation, incoming: Incoming) => Promise<Identity | Reply>;

function textsOf({ headers, target }: Incoming): TextAt {
  const source = new ParameterSource(headers, splitTarget(target)[1]);
  return (location, name) => source.textAt(location, name);
}

function unauthorized(operation: Operation, entry: ProblemEntry, note: string): Reply {
  const schemes = new Set(credentialPlaces(operation).map(({ authScheme = 'ApiKey' }) => authScheme));
  const headers = [...schemes].filter(isToken).map((scheme): Header => ['WWW-Authenticate', `${scheme} realm="api"`]);
  return problem(401, entry.message, { errors: [entry], headers, note });
}

/** Returns the refusal of a request that shows the credentials of no security requirement. */
export function refuseAnonymous(operation: Operation, incoming: Incoming): Reply | undefined {
  const missing = operation.security.length > 0 ? missingCredentials(operation.security, textsOf(incoming)) : undefined;
  return missing && unauthorized(operation, missing, summarizeProblems([missing]));
}

/** Returns the function that asks the application's `authenticate` hooks. It throws if a scheme in use has none. */
export function authenticator(
  application: Application,
  operations: readonly Operation[],
  { milliseconds, warn }: { readonly milliseconds: number; readonly warn?: Warn },
): Authenticate | undefined {
  const { authenticate: hooks } = application.hooks;
  if (!hooks) {
    const secured = operations.find(({ security }) => security.some(({ credentials }) => credentials.length > 0));
    if (!secured || application.modules.length === 0) return undefined;
    application.refuseHookFactory(operations);
    const message = `there is no hook authenticate, so any credential gets in, as to ${operationName(secured)}`;
    warn?.({
      level: 'note',
      message,
      hint: 'export "hooks" beside the handlers, unless they check credentials themselves',
    });
    return undefined;
  }
  checkSchemes(hooks, operations, warn);

  const ask = async (
    operation: Operation,
    incoming: Incoming,
    { name, scopes }: Credential,
    credential: string,
  ): Promise<unknown> => {
    let request: Request | undefined;
    const principal = await hooks[name](credential, {
      ...application.state,
      scopes: [...scopes],
      operationId: operation.id,
      get request() {
        request ??= fetchRequest(incoming);
        return request;
      },
    });
    // A hook that returns its error or its refusal has not let the caller in.
    if (principal instanceof Error || principal instanceof Response) throw principal;
    return principal;
  };

  const identify: Authenticate = async (operation, incoming) => {
    const textAt = textsOf(incoming);
    let refusal: Reply | undefined;
    for (const { credentials } of operation.security) {
      const shown = credentials.map((credential) => shownFor(credential, textAt));
      if (credentials.length === 0 || shown.includes(undefined)) continue;
      const principals: unknown[] = [];
      try {
        for (const [index, credential] of credentials.entries()) {
          const principal = await ask(operation, incoming, credential, shown[index] as string);
          if (!principal) break;
          principals.push(principal);
        }
        if (principals.length === credentials.length) return { principal: principals[0] };
        // A client certificate cannot be seen in a request, so its absence is no wrong credential.
        if (shown.some(Boolean)) refusal ??= rejected(operation, credentials[principals.length]);
      } catch (error) {
        const { status, message } = Object(error) as { status?: unknown; message?: unknown };
        if (!Number.isInteger(status) || Number(status) < 400 || Number(status) > 499)
          return internalError(error, incoming);
        const detail = typeof message === 'string' ? message : undefined;
        refusal =
          status === 401
            ? rejected(operation, credentials[principals.length], detail)
            : problem(Number(status), detail);
      }
    }
    // Credentials that are wrong are refused even where none are needed.
    const isOpen = operation.security.some(({ credentials }) => credentials.length === 0);
    return refusal ?? (isOpen ? {} : rejected(operation, operation.security[0].credentials[0]));
  };

  const late = (): Reply => problem(504, undefined, { note: 'the hook authenticate did not answer in time' });
  return (operation, incoming) => withDeadline(identify(operation, incoming), milliseconds, late);
}

/** Returns what the hook is given: the token, the key, `user:password`, or nothing for a client certificate. */
function shownFor({ scheme }: Credential, textAt: TextAt): string | undefined {
  const place = credentialPlace(scheme);
  if (!place) return scheme?.type === 'mutualTLS' ? '' : undefined;
  const text = credentialAt(place, textAt);
  return text && place.authScheme === 'Basic' ? Bytes.from(text, 'base64').toString() || undefined : text;
}

function rejected(
  operation: Operation,
  { name, scheme }: Credential,
  message = 'the credentials are not accepted',
): Reply {
  const place = credentialPlace(scheme);
  const entry = { in: place?.in ?? 'header', pointer: place ? `/${place.name}` : '', message };
  return unauthorized(operation, entry, `the credentials for ${name} are not accepted`);
}

function checkSchemes(hooks: object, operations: readonly Operation[], warn: Warn | undefined): void {
  const unused = new Set(Object.keys(hooks));
  for (const operation of operations) {
    for (const { credentials, origin } of operation.security) {
      for (const { name } of credentials) {
        unused.delete(name);
        const hook = (hooks as Record<string, unknown>)[name];
        if (typeof hook === 'function' && (Object.hasOwn(hooks, name) || !(name in Object.prototype))) continue;
        const close = nearest(
          name,
          Object.keys(hooks).filter((other) => other !== name),
        );
        throw new JsonKnifeError(
          `the hook authenticate has no function for ${quote(name)}, which ${operationName(operation)} uses`,
          {
            code: 'not-found',
            place: placeOf(origin.file.document, origin.path),
            hint: close && `is ${quote(close)} meant to be ${quote(name)}?`,
          },
        );
      }
    }
  }
  for (const name of unused)
    warn?.({ message: `no operation uses the security scheme ${quote(name)}, so its hook never runs` });
}
