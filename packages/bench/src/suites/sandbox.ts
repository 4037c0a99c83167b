import variant from '@jitl/quickjs-wasmfile-release-sync';
import { trusted } from '@relvar/dictionary';
import { sandbox } from '@relvar/dictionary/sandbox';
import { newQuickJSWASMModuleFromVariant } from 'quickjs-emscripten-core';
import { type Contender, contender, type Suite } from '../harness/contest.js';

type Judge = (text: string) => unknown;

const SOURCES = {
  'a pattern': '(text) => /^P\\d*[02468]$/.test(text)',
  'a checksum loop': `(text) => {
    let sum = 0;
    for (let round = 0; round < 10; round++) for (const digit of text.slice(1)) sum += +digit;
    return sum % 7 === 0;
  }`,
};

/** A call through quickjs-emscripten's own interface, with no limits. */
async function bare(source: string): Promise<Judge> {
  const context = (await newQuickJSWASMModuleFromVariant(variant as never)).newContext();
  const fn = context.unwrapResult(context.evalCode(source));
  return (text) => {
    const argument = context.newString(text);
    const result = context.unwrapResult(context.callFunction(fn, context.undefined, argument));
    argument.dispose();
    return result.consume(context.dump);
  };
}

function calling(setUp: () => Judge | Promise<Judge>, calls: number): Contender {
  return contender({
    setUp,
    run(judge) {
      let accepted = 0;
      for (let call = 0; call < calls; call++) if (judge(`P${call}`)) accepted++;
      return accepted;
    },
    digest: String,
  });
}

export const suite: Suite = (scale) =>
  Object.entries(SOURCES).map(([name, source]) => {
    const units = 200_000 * scale;
    const contenders = {
      'bare QuickJS': calling(() => bare(source), units),
      'sandbox()': calling(async () => (await sandbox())(source) as Judge, units),
      trusted: calling(() => trusted(source) as Judge, units),
    };
    return { name, units, contenders };
  });
