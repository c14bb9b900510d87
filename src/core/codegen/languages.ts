import { csharp } from './csharp/language.ts';
import { go } from './go/language.ts';
import { java } from './java/language.ts';
import { jsdoc } from './jsdoc/language.ts';
import { markdown } from './markdown/language.ts';
import { php } from './php/language.ts';
import { python } from './python/language.ts';
import { typescript } from './typescript/language.ts';

/** Every language, by the name that the library knows it by. */
export const LANGUAGES = { typescript, jsdoc, markdown, go, php, java, csharp, python };
