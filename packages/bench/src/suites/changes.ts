import Relvar, { Database, isInteger } from 'relvar';
import { type Contender, type Contest, contender, type Suite } from '../harness/contest.js';
import { digestTuples } from '../harness/digest.js';
import { seeded } from '../harness/random.js';
import { relvarFor } from '../load/ours.js';
import { parts, rowsOf } from '../load/shapes.js';

const filled = (size: number): Relvar => relvarFor(parts).addAll(rowsOf(parts, size));
const partNumbered = (PNO: string) => ({
  PNO,
  PNAME: 'Pin',
  COLOR: 'Red',
  WEIGHT: '1',
  CITY: 'Bern',
});

/** Prepares a relvar, and gives the operation to repeat on it. */
type Operation = (relvar: Relvar) => (PNO: string, round: number) => unknown;

const OPERATIONS: Record<string, Operation> = {
  get: (relvar) => (PNO) => relvar.get({ PNO }),
  has: (relvar) => (PNO) => !relvar.has(partNumbered(PNO)),
  update: (relvar) => (PNO, round) => relvar.update({ PNO }, { WEIGHT: round }),
  'delete, then add': (relvar) => (PNO) => relvar.delete({ PNO }) && relvar.add(partNumbered(PNO)),
  'transaction with a foreign key'(relvar) {
    const shipments = new Relvar([
      { name: 'ID', type: isInteger() },
      { name: 'PNO', type: relvar.heading.get('PNO')!.type },
    ]);
    const foreignKeys = [{ from: 'shipments', attributes: ['PNO'], to: 'relvar' } as const];
    const db = new Database({ relvar, shipments }, { foreignKeys });
    return (PNO, ID) =>
      db.transaction(() => shipments.add({ ID, PNO }) && relvar.update({ PNO }, { WEIGHT: ID }));
  },
};

function repeated(operation: Operation, size: number, rounds: number): Contender {
  return contender({
    setUp: () => operation(filled(size)),
    run(step) {
      const random = seeded();
      let done = 0;
      for (let round = 0; round < rounds; round++) if (step(`P${random(size)}`, round)) done++;
      return done;
    },
    digest: String,
  });
}

function snapshots(size: number, changes: number): Contest {
  const changing = (keep: boolean) =>
    contender({
      setUp: () => filled(size),
      run(relvar) {
        const kept = [];
        for (let at = 0; at < changes; at++) {
          relvar.update({ PNO: `P${at * 97}` }, { CITY: 'Bern' });
          if (keep) kept.push(relvar.snapshot());
        }
        return { relvar, kept };
      },
      digest: ({ relvar }) => digestTuples(relvar),
    });
  const contenders = {
    'changes alone': changing(false),
    'keeping a snapshot of each': changing(true),
  };
  return { name: 'snapshots', units: changes, contenders };
}

/** The units are the tuples that stay, so flat memory shows as equal bytes, and time is not a rate. */
function churn(rounds: number): Contest {
  const size = 10_000;
  const churning = (count: number) =>
    contender({
      setUp: () => filled(size),
      run(relvar) {
        for (let round = size; round < size + count; round++) {
          relvar.add(partNumbered(`P${round}`)).delete({ PNO: `P${round}` });
        }
        return relvar;
      },
      digest: digestTuples,
    });
  const counts = [rounds / 10, rounds, 3 * rounds];
  const contenders = Object.fromEntries(
    counts.map((count) => [`${count} rounds`, churning(count)]),
  );
  return { name: 'add and delete', units: size, contenders };
}

function iteration(size: number): Contest {
  function total(tuples: Iterable<{ get(name: string): unknown }>): number {
    let sum = 0;
    for (const tuple of tuples) sum += Number(tuple.get('WEIGHT')) + `${tuple.get('CITY')}`.length;
    return sum;
  }
  const byHand = contender({
    setUp: () => Array.from(filled(size), (tuple) => Object.fromEntries(tuple)),
    run(rows) {
      let sum = 0;
      for (const { PNO, PNAME, COLOR, WEIGHT, CITY } of rows) {
        const map = new Map().set('PNO', PNO).set('PNAME', PNAME).set('COLOR', COLOR);
        map.set('WEIGHT', WEIGHT).set('CITY', CITY);
        sum += Number(map.get('WEIGHT')) + `${map.get('CITY')}`.length;
      }
      return sum;
    },
    digest: String,
  });
  const ours = contender({ setUp: () => filled(size), run: total, digest: String });
  return { name: 'iteration', units: size, contenders: { 'Maps by hand': byHand, Relvar: ours } };
}

export const suite: Suite = (scale) => {
  const size = 1_000_000 * scale;
  const rounds = 200_000 * scale;
  return [
    ...Object.entries(OPERATIONS).map(([name, operation]) => ({
      name,
      units: rounds,
      contenders: Object.fromEntries(
        [size / 100, size].map((each) => [`${each} rows`, repeated(operation, each, rounds)]),
      ),
    })),
    snapshots(size, size / 100),
    churn(size),
    iteration(size),
  ];
};
