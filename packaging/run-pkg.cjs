// Has pkg put a bundle into a copy of the Node that runs this script. Its command line would download one instead.
const { readdirSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');
const sea = require('@yao-pkg/pkg/lib-es5/sea').default;

const [entry, output] = process.argv.slice(2);
const platform = { darwin: 'macos', win32: 'win' }[process.platform] ?? process.platform;
const target = { nodeRange: `node${Number.parseInt(process.versions.node, 10)}`, platform, arch: process.arch, output };

const dist = dirname(entry);
const embedded = readdirSync(dist, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter(
    (file) => /^(?:assets|workers)\//.test(file) && !file.endsWith('.cache') && statSync(join(dist, file)).isFile(),
  );
const assets = Object.fromEntries(embedded.map((file) => [file, join(dist, file)]));

sea(entry, { targets: [target], useLocalNode: true, signature: true, seaConfig: { useCodeCache: true, assets } });
