import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Document } from '../formats/document.ts';
import { applyPatch } from '../patch/apply.ts';
import { applyMergePatch } from '../patch/merge.ts';
import { isArray } from '../value/value.ts';

/** A schema after a JSON Patch (an array) or a merge patch (anything else). Positions stay those of its file. */
export function patched(schema: Document, patch: Document): Document {
  // Exit code 1 would read as a verdict on the data.
  const refuse = ({ message, code, cliMessage, pointer, place, hint }: JsonKnifeError): never => {
    throw new JsonKnifeError(message, { code, cliMessage, pointer, place, hint });
  };
  const value = isArray(patch.value)
    ? applyPatch(schema.value, patch, refuse)
    : applyMergePatch(schema.value, patch.value);
  return { value, source: schema.source, droppedTag: schema.droppedTag, layout: () => schema.layout() };
}
