import { typeScript } from './generators/typescript.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(typeScript);
