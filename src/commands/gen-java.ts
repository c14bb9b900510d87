import { java } from './generators/java.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(java);
