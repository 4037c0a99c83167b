// Writes QuickJS's binary as a module, which loads in Node, in browsers and through any bundler.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const file = createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm');
const licence = readFileSync(join(dirname(file), '../LICENSE'), 'utf8');
writeFileSync(
  new URL('../engine/quickjs.js', import.meta.url),
  `/*!\n${licence}*/\nexport const binary = '${readFileSync(file, 'base64')}';\n`,
);
