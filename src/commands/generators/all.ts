import type { Generator } from '../support/generator.ts';
import { go } from './go.ts';
import { jsDoc } from './jsdoc.ts';
import { markdown } from './markdown.ts';
import { php } from './php.ts';
import { typeScript } from './typescript.ts';

/** What a job can run. After a change here or to a generator's flags, `npm run schema` renews the published schema. */
export const GENERATORS: readonly Generator[] = [typeScript, php, jsDoc, markdown, go];
