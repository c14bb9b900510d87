import { jsDoc } from './generators/jsdoc.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(jsDoc);
