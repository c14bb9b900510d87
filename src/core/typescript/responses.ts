import type ts from 'typescript-compiler';
import { capitalize } from '../codegen/naming/words.ts';
import { quote } from '../diagnostics/words.ts';
import { declaredAnnotation, NO_BINDINGS } from './annotation.ts';
import { type CommentTag, tagsNamed } from './comments.ts';
import type { TypeConverter } from './convert.ts';
import type { SchemaModel } from './model.ts';
import type { Project } from './project.ts';
import type { Route } from './route.ts';
import { unionOf } from './unions.ts';

export interface ResponseModel {
  readonly description: string;
  readonly schema?: SchemaModel;
}

const NO_CONTENT = '204';

/** By status: the function's result, then its `@throws` tags. */
export function responsesOf(converter: TypeConverter, route: Route): Map<string, ResponseModel> {
  const { project, annotations } = converter;
  const { ts, checker } = project;
  const { signature, comment } = route;
  const returned = signature.getReturnType();
  const type = checker.getAwaitedType(returned) ?? returned;
  const isAbsent = ({ flags }: ts.Type): boolean =>
    (flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never)) !== 0;
  const parts = type.isUnion() ? type.types : [type];
  const described = parts.filter((part) => !isFetchResponse(part));

  const [statusTag] = tagsNamed(comment, 'status');
  const [status, stated] = statusTag ? statusOf(project, statusTag, /^[1-5]\d\d$/) : [];
  const description = stated || (comment.tags.find(({ name }) => /^returns?$/.test(name))?.text ?? '');
  const responses = new Map<string, ResponseModel>();
  if (parts.every(isAbsent)) responses.set(status ?? NO_CONTENT, { description: description || 'No content' });
  else if (described.every(isAbsent)) responses.set(status ?? '200', { description: description || 'Success' });
  else {
    if (statusTag && status === NO_CONTENT) {
      throw project.errorAt(
        statusTag.node,
        'invalid-input',
        'a 204 response has no body, but the function returns one',
      );
    }
    const written = declaredAnnotation(signature.declaration, NO_BINDINGS);
    const annotation = type === returned ? written : annotations.argumentsOf(written)[0];
    const node = written?.node ?? route.declaration;
    const name = `${capitalize(route.name)}Result`;
    const schema =
      described.length === parts.length
        ? converter.convert({ type, annotation, node, name })
        : unionOf(
            described.filter((part) => !isAbsent(part)).map((part) => converter.convert({ type: part, node, name })),
          );
    responses.set(status ?? '200', { description: description || 'Success', schema });
    if (parts.some(isAbsent)) responses.set(NO_CONTENT, { description: 'No content' });
  }

  for (const tag of tagsNamed(comment, 'throws')) {
    // `@throws {RangeError} when…` is plain JSDoc, and about no response.
    if (/^\{[^}]*\}\s*(?![\s\d])/.test(tag.text)) continue;
    const [code, reason] = statusOf(
      project,
      { ...tag, text: tag.text.replace(/^\{[^}]*\}\s*/, '') },
      /^[3-5](?:\d\d|XX)$/,
    );
    const known = responses.get(code);
    responses.set(code, {
      ...known,
      description: [known?.description, reason].filter(Boolean).join('\n\n') || 'Error',
    });
  }
  return responses;
}

/** A function that returns one writes its own answer, such as a file or a redirect, of which the type says nothing. */
function isFetchResponse(type: ts.Type): boolean {
  return type.getSymbol()?.name === 'Response' && type.getProperty('arrayBuffer') !== undefined;
}

function statusOf(project: Project, tag: CommentTag, allowed: RegExp): [status: string, description: string] {
  const [, status = '', description = ''] = /^(\S+)\s*(?:- )?(.*)$/s.exec(tag.text) ?? [];
  if (allowed.test(status)) return [status, description];
  const example = tag.name === 'throws' ? '404 No such shelf' : '201';
  const message = `@${tag.name} takes an HTTP status, as in ${example}, not ${quote(tag.text)}`;
  throw project.errorAt(tag.node, 'invalid-input', message);
}
