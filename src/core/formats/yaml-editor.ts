export { editYamlFile, reformatYaml } from './yaml/edit/editor.ts';
