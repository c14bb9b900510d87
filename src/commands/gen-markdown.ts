import { markdown } from './generators/markdown.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(markdown);
