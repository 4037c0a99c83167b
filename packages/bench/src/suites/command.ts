import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { toDictionary } from '@relvar/dictionary';
import Relvar, { type Check, type Predicate } from 'relvar';
import { fileOf } from '../files/file-of.js';
import { papa, pipeline } from '../files/readers.js';
import { type Contender, contender, type Suite } from '../harness/contest.js';
import { temporaryPath } from '../harness/temporary.js';
import { relvarFor } from '../load/ours.js';
import { LIBRARIES, type Parsed } from '../load/peers.js';
import { ordinary, TABLES } from '../load/tables.js';

const BIN = fileURLToPath(new URL('../bin/relvar.js', import.meta.resolve('relvar')));

/** A whole run of the command, with Node's own start. It throws unless the command succeeds. */
function command(setUp: () => string[]): Contender {
  return contender({
    group: 'the command',
    setUp,
    run: (args) => void execFileSync(process.execPath, [BIN, ...args], { stdio: 'pipe' }),
    digest: () => 'valid',
  });
}

function dictionaryOf(relvar: Relvar): string {
  const path = temporaryPath('dictionary.json');
  writeFileSync(path, JSON.stringify(toDictionary({ table: relvar })));
  return path;
}

/** The validator of one attribute, written by hand. The last has no two texts alike. */
const VALIDATORS: Record<string, [attribute: string, Predicate]> = {
  'customer codes': ['CUSTOMER', (text) => /^C\d{6}$/.test(text)],
  'the key': ['ID', (text) => /^[1-9]\d*$/.test(text)],
};

const shipsLater: Check = (order) =>
  order.get('SHIPPED') === '' || `${order.get('SHIPPED')}` >= `${order.get('PLACED')}`;

function withOwnCode([attribute, type]: [string, Predicate]): Relvar {
  const { heading, keys } = relvarFor(ordinary);
  const attributes = Array.from(heading, (each) =>
    each.name === attribute ? { ...each, type } : each,
  );
  return new Relvar(attributes, { keys, checks: { shipsLater } });
}

function refusingEarly(order: Parsed): Parsed {
  if (order.SHIPPED === '' || order.SHIPPED! >= order.PLACED!) return order;
  throw new TypeError('it ships before it is placed');
}

export const suite: Suite = (scale) => {
  const units = 1_000_000 * scale;
  const file = { shape: ordinary, path: () => fileOf(ordinary, units) };
  const peer = (library: keyof typeof LIBRARIES): Contender =>
    pipeline(file, papa, (shape) => {
      const parse = LIBRARIES[library](shape);
      return (row) => refusingEarly(parse(row));
    });
  return [
    ...Object.entries(VALIDATORS).map(([name, validator]) => ({
      name: `the sandbox, on ${name}`,
      units,
      contenders: {
        'relvar check': command(() => ['check', dictionaryOf(withOwnCode(validator)), file.path()]),
        'Papa Parse, Zod, Map': peer('Zod'),
        'Papa Parse, Zod compiled, Map': peer('Zod, compiled'),
      },
    })),
    ...Object.entries(TABLES).map(([name, shape]) => ({
      name: `inference, ${name}`,
      units,
      contenders: {
        'relvar infer': command(() => ['infer', fileOf(shape, units)]),
        'relvar check': command(() => [
          'check',
          dictionaryOf(relvarFor(shape)),
          fileOf(shape, units),
        ]),
      },
    })),
  ];
};
