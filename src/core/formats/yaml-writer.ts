export { yamlWriter } from './yaml/write.ts';
