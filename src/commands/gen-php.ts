import { php } from './generators/php.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(php);
