import { descriptionFromRoutes } from './support/from-typescript.ts';

export default descriptionFromRoutes.command;
