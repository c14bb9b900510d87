import { csharp } from './generators/csharp.ts';
import { generatorCommand } from './support/generator.ts';

export default generatorCommand(csharp);
