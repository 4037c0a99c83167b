import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@babel/core';
import env from '@babel/preset-env';
import { buildSync } from 'esbuild';
import { build as viteBuild } from 'vite';
import { describe, expect, test } from 'vitest';
import { root, scratch, tsc } from './scratch.testing.js';

const { path, write, node } = scratch();
const modules = join(root, 'packages/integration/node_modules');

/** Saves ordinary validators and every built-in type, with the verdicts that they reach here. */
const PROGRAM = `
import { writeFileSync } from 'node:fs';
import { toDictionary } from '@relvar/dictionary';
import { sandbox } from '@relvar/dictionary/sandbox';
import * as t from 'relvar';

function isLuhn(text) {
  const double = (digit) => (digit > 4 ? 2 * digit - 9 : 2 * digit);
  function sum(digits, total = 0, odd = false) {
    if (digits.length === 0) return total;
    const last = digits[digits.length - 1];
    return sum(digits.slice(0, -1), total + (odd ? double(last) : last), !odd);
  }
  if (!/^\\d+$/.test(text)) throw new TypeError(\`\${text} has more than digits\`);
  return sum([...text].map(Number)) % 10 === 0 && double(0) === 0;
}
function isNested(text) {
  return text === '1' || (text.startsWith('[') && isNested(text.slice(1, -1)));
}
class Rules {
  static short(text) {
    class Limit {
      allows(size) { return size < 3; }
    }
    const measure = { size: (value) => value.length };
    const once = (value) => measure.size(value);
    for (const [key] of Object.entries({ ...measure })) if (typeof key !== 'string') return false;
    return new Limit().allows(once(text) ?? 0);
  }
}
const { quoted } = { 'quoted'(text) { return ['a', '1'].some((each) => each === text); } };

const types = [
  isLuhn, isNested, Rules.short, quoted, (text) => text > '1', Number, Date,
  t.isFixnum(1), t.isInteger(), t.isBigInt(), t.isFloat(), t.isDecimal(), t.isText({ pattern: /^a/ }),
  t.isEnum(['A'], { ignoreCase: true }), t.isBoolean(), t.isUuid(), t.isEmail(), t.isUri(), t.isIp(),
  t.isDate({ format: 'D/M/YYYY' }), t.isTime(), t.isDateTime(), t.isTimestamp(), t.isBytes(), t.isJson(),
  t.isArrayOf(isLuhn), t.isAnyOf(t.isInteger(), t.isEnum([''])),
];
const texts = [
  '', 'a', '1', '18', '1.50', '[1]', '[18]', 'true', 'QQ==', 'a@B.c', 'A:b', '::0:1', '1/2/2024', '09:30',
  '2024-01-01T09:30', '2024-01-01T09:30Z', '00000000-0000-0000-0000-00000000000A',
];
const relvars = Object.fromEntries(types.map((type, at) => [
  at,
  new t.Relvar([{ name: 'v', type }], { checks: { named: (tuple) => tuple.has('V') } }),
]));
const verdicts = Object.values(relvars).map((relvar) => texts.map((v) => {
  try { return JSON.stringify(relvar.clear().add({ v })); } catch (error) { return \`\${error}\`; }
}));
const dictionary = toDictionary(relvars);
const sandboxed = (await sandbox())('(list) => list.map(BigInt)')([1]).join();
writeFileSync(OUTPUT, JSON.stringify({ dictionary, texts, verdicts, sandboxed }));
`;

const elsewhere = write(
  'elsewhere.mjs',
  `import { readFileSync } from 'node:fs';
import { fromDictionary, trusted } from '@relvar/dictionary';
const { dictionary, texts } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
console.log(JSON.stringify([...fromDictionary(dictionary, { evaluate: trusted })].map(([, relvar]) => texts.map((v) => {
  try { return JSON.stringify(relvar.clear().add({ v })); } catch (error) { return \`\${error}\`; }
}))));`,
);

const REQUIRE =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const withEsbuild = (options) => (entry) => {
  const outfile = `${entry}.out.mjs`;
  const banner = { js: REQUIRE };
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner,
    ...options,
  });
  node(outfile);
};

const withVite = (output) => async (entry) => {
  const outDir = `${entry}.out`;
  const rolldownOptions = { output: { entryFileNames: 'main.mjs', ...output } };
  await viteBuild({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: entry, outDir, minify: true, rolldownOptions },
  });
  node(join(outDir, 'main.mjs'));
};

const withVitest = (provider) => (entry) => {
  const test = write(
    `${provider}.spec.mjs`,
    `test('saves', () => import(${JSON.stringify(entry)}), 60000);`,
  );
  const coverage = { enabled: true, provider, reporter: [], allowExternal: true };
  const config = write(
    `${provider}.config.mjs`,
    `export default ${JSON.stringify({ test: { globals: true, include: [test], coverage } })};`,
  );
  node(join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--config', config, '--root', path(''));
};

const withBabel = (targets) => (entry) => {
  const presets = [[env, { targets, modules: false }]];
  const { code } = transformSync(readFileSync(entry, 'utf8'), { presets, configFile: false });
  node(write('babel.mjs', code));
};

const withTsc = (target) => (entry) => {
  const options = ['--ignoreConfig', '--noCheck', '--module', 'nodenext', '--target', target];
  node(tsc, ...options, entry);
  node(entry.replace(/ts$/, 'js'));
};

let count = 0;

async function runWith(tool, extension = 'mts') {
  const output = path(`${++count}.json`);
  await tool(write(`${count}.${extension}`, PROGRAM.replace('OUTPUT', JSON.stringify(output))));
  return output;
}

describe('what is saved runs elsewhere, under', { timeout: 120_000 }, () => {
  test.each([
    ['plain Node', node, 'mjs'],
    ['tsc', withTsc('es2022')],
    ['tsx', (entry) => node(join(modules, 'tsx/dist/cli.mjs'), entry)],
    ['vitest with v8 coverage', withVitest('v8')],
    ['vitest with Istanbul coverage', withVitest('istanbul')],
    ['esbuild, minified', withEsbuild({ minify: true })],
    ['esbuild, with keep-names', withEsbuild({ keepNames: true })],
    ['esbuild, minified with keep-names', withEsbuild({ minify: true, keepNames: true })],
    [
      'the same, with packages left out',
      withEsbuild({ minify: true, keepNames: true, packages: 'external' }),
    ],
    ['a Vite production build', withVite({})],
    ['a Vite production build with keep-names', withVite({ keepNames: true })],
    ['Babel for current engines', withBabel({ node: '18' })],
  ])('%s', async (_, tool, extension) => {
    const output = await runWith(tool, extension);
    const { verdicts, sandboxed } = JSON.parse(readFileSync(output, 'utf8'));
    expect(JSON.parse(node(elsewhere, output))).toEqual(verdicts);
    expect(verdicts.filter((each) => !each.some((verdict) => verdict[0] === '['))).toEqual([]);
    expect(sandboxed).toBe('1');
  });
});

describe('the message names the tool and the fix, under', { timeout: 60_000 }, () => {
  test.each([
    ['Babel for old engines', withBabel('ie 11'), /`_toConsumableArray`, which Babel .+ `targets`/],
    [
      'esbuild for old engines',
      withEsbuild({
        target: 'es2017',
        supported: { 'top-level-await': true, 'import-meta': true },
        packages: 'external',
      }),
      /`__spreadValues`, which tsc or esbuild .+ `target`/,
    ],
  ])('%s', async (_, tool, message) => {
    await expect(runWith(tool)).rejects.toThrow(message);
  });
});
