import { Database, RefusalError, Relvar } from '@relvar/core';
import { expect, test } from 'vitest';
import { execute, failureOf, onEachEngine } from '../engines.testing.js';
import { createStore, openStore } from '../index.js';
import { balances, bank, banking, setBalance } from './bank.testing.js';
import { FAULTS, faulty } from './faults.testing.js';

const BEFORE = { balances: [100, 100], cards: 1 };

/** Takes some steps, goes on after those that fail, and notes the effect of the others. */
async function carryOn(store, after) {
  const step = (change, effect) => change.then(effect, () => {});
  await step(setBalance(store, 1, 50), () => after.balances.splice(0, 1, 50));
  await step(
    store.get('accounts').addAll([
      { ID: 7, BALANCE: 0 },
      { ID: 1, BALANCE: 0 },
    ]),
    () => expect.unreachable(),
  );
  await step(
    store.transaction(async (inner) => {
      await setBalance(inner, 2, 150);
      await inner.get('cards').add({ ID: 2, NAME: 'second' });
    }),
    () => Object.assign(after, { balances: [after.balances[0], 150], cards: 2 }),
  );
}

/** Each makes a change, and sets `after` to what a commit of it leaves. */
const CHANGES = {
  add: (store, after) => store.get('cards').add({ ID: 2, NAME: `${++after.cards}` }),
  addAll(store, after) {
    after.cards += 5001;
    return store.get('cards').addAll(Array.from({ length: 5001 }, (_, NAME) => ({ ID: 1, NAME })));
  },
  update: (store, after) => setBalance(store, 1, --after.balances[0]),
  delete(store, after) {
    after.balances.pop();
    return store.get('accounts').delete({ ID: 2 });
  },
  clear(store, after) {
    after.cards = 0;
    return store.get('cards').clear();
  },
  'a transaction that catches errors': (store, after) =>
    store.transaction((inner) => carryOn(inner, after)),
  "a user's transaction that catches errors": (_, after, { kysely, plan, number, fault }) => {
    plan.arm(0);
    return kysely.transaction().execute(async (transaction) => {
      const store = await openStore(transaction);
      plan.arm(number, fault);
      await carryOn(store, after);
      // The commit is the user's own.
      plan.spare();
    });
  },
};

onEachEngine(
  (fresh, engine) => {
    const faults = FAULTS.filter((fault) => fault !== 'stall' || engine === 'PostgreSQL');

    /** Fails the first statement of `attempt`, then the second, until it has no more. */
    async function failEachStatement(watcher, attempt) {
      await execute(watcher, 'CREATE TABLE notes (n integer)');
      if (engine === 'SQLite') await execute(watcher, 'PRAGMA synchronous = OFF');
      const { kysely, plan } = faulty(watcher.address);
      let failures = 0;
      for (const fault of faults) {
        for (let number = 1, struck = true; struck; number++) {
          const { change, stateNow, before, after } = await attempt(kysely);
          plan.arm(number, fault);
          const error = await failureOf(change({ kysely, plan, number, fault }));
          struck = plan.struck;
          plan.arm(0);
          // Whatever the connection still held, this would commit it or be lost in it.
          await kysely
            .transaction()
            .execute((next) => execute(next, 'INSERT INTO notes VALUES (1)'));
          await execute(kysely, 'INSERT INTO notes VALUES (2)');

          const place = `${fault} at ${number}, ${struck?.slice(0, 60)}: ${error?.message}`;
          const unsure = error?.code === 'connection_lost' && /^commit/i.test(struck);
          const possible = unsure ? [before, after] : [error ? before : after];
          expect(possible, place).toContainEqual(await stateNow());
          expect(await execute(watcher, 'DELETE FROM notes RETURNING n'), place).toHaveLength(2);
          expect(error instanceof RefusalError, place).toBe(false);
          failures += Number(error !== undefined);
        }
      }
      await kysely.destroy();
      expect(failures).toBeGreaterThan(2 * faults.length);
    }

    test.each(Object.entries(CHANGES))(
      '%s is whole or undone, wherever it fails',
      async (_, change) => {
        const watcher = await fresh();
        await createStore(watcher, bank());
        let store;
        await failEachStatement(watcher, async (kysely) => {
          store ??= await openStore(kysely);
          for (const statement of [
            `DELETE FROM cards`,
            `DELETE FROM accounts`,
            `INSERT INTO accounts VALUES (1, 100), (2, 100)`,
            `INSERT INTO cards VALUES (1, 'first')`,
          ])
            await execute(watcher, statement);
          const after = structuredClone(BEFORE);
          const stateNow = async () => ({
            balances: await balances(watcher),
            cards: Number((await execute(watcher, 'SELECT count(*) AS n FROM cards'))[0].n),
          });
          return {
            change: (setting) => change(store, after, setting),
            stateNow,
            before: BEFORE,
            after,
          };
        });
      },
    );

    test('no failure lets a change past a constraint', async () => {
      const watcher = await fresh();
      await createStore(watcher, bank({ solvent: banking.solvent() }));
      let store;
      await failEachStatement(watcher, async (kysely) => {
        store ??= await openStore(kysely, { packs: [banking] });
        const unlessRefused = (error) => {
          if (!(error instanceof RefusalError)) throw error;
        };
        return {
          change: () => setBalance(store, 1, -1).catch(unlessRefused),
          stateNow: () => balances(watcher),
          before: BEFORE.balances,
          after: BEFORE.balances,
        };
      });
    });

    test('migrate is whole or undone, wherever it fails', async () => {
      const watcher = await fresh();
      const steps = {
        relvars: { accounts: { compute: { BALANCE: (each) => each.get('BALANCE') / 8 } } },
      };
      function next() {
        const [ID, BALANCE] = [
          { name: 'ID', type: Number },
          { name: 'BALANCE', type: String },
        ];
        return new Database({ accounts: new Relvar([ID, BALANCE], { keys: [['ID']] }) });
      }
      const stateNow = async () => {
        const store = await openStore(watcher);
        return [Array.from(store, ([name]) => name), await balances(watcher)];
      };
      let state;
      await failEachStatement(watcher, async (kysely) => {
        if (state?.[0].length !== 2) {
          for (const table of ['accounts', 'relvar_catalog'])
            await execute(watcher, `DROP TABLE IF EXISTS ${table}`);
          await createStore(watcher, bank());
        }
        const store = await openStore(kysely);
        return {
          change: () => store.migrate(next(), { ...steps, drop: ['cards'] }),
          async stateNow() {
            if (engine === 'SQLite')
              expect(await execute(kysely, 'PRAGMA foreign_keys')).toEqual([{ foreign_keys: 1 }]);
            state = await stateNow();
            return state;
          },
          before: [
            ['accounts', 'cards'],
            [100, 100],
          ],
          after: [['accounts'], ['12.5', '12.5']],
        };
      });
    });

    test('createStore is whole or undone, wherever it fails', async () => {
      const watcher = await fresh();
      const after = ['cards', 'accounts', 'relvar_catalog'];
      async function dropAll() {
        const dropped = [];
        for (const table of after)
          if (!(await failureOf(execute(watcher, `DROP TABLE ${table}`)))) dropped.push(table);
        return dropped;
      }
      await failEachStatement(watcher, (kysely) => ({
        change: () => createStore(kysely, bank()),
        stateNow: dropAll,
        before: [],
        after,
      }));
    });
  },
  ['SQLite', 'PostgreSQL'],
);
