import { schemaFromTypes } from './support/from-typescript.ts';

export default schemaFromTypes.command;
