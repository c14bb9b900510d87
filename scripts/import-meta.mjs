// Stands in for `import.meta.url` in the bundles, which are CommonJS. Only those that use it get it.
export const importMetaUrl = /* @__PURE__ */ (() => require('node:url').pathToFileURL(__filename).href)();
