// Stands in for `import.meta` in the bundles, which are CommonJS. Only those that use it get it.
export const importMeta = {
  get url() {
    return require('node:url').pathToFileURL(__filename).href;
  },
};
