import { go } from './generators/go.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(go);
