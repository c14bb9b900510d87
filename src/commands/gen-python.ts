import { python } from './generators/python.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(python);
