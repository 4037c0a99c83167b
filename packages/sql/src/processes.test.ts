import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Database, Relvar } from '@relvar/core';
import { expect, test } from 'vitest';
import { connect } from './connect.testing.js';
import { asSet, execute, failureOf, onEachEngine, tuplesOf } from './engines.testing.js';
import { createStore, openStore } from './index.js';

const writer = fileURLToPath(new URL('writer.testing.js', import.meta.url));
const db = () =>
  new Database({
    entries: new Relvar(
      [
        { name: 'ID', type: Number },
        { name: 'WRITER', type: String },
      ],
      { keys: [['ID']] },
    ),
  });

onEachEngine(
  (fresh) => {
    test('a writer that is killed in the middle of a load leaves none of it', async () => {
      const kysely = await fresh();
      const entries = (await createStore(kysely, db())).get('entries');
      await entries.add({ ID: 0, WRITER: 'first' });
      const child = spawn(process.execPath, [writer, kysely.address, 'endless', '1']);
      await once(child.stdout, 'data');
      child.kill('SIGKILL');
      await once(child, 'exit');
      await entries.add({ ID: 1, WRITER: 'after' });
      expect(await entries.count()).toBe(2);
    });

    test.each(['INSERT', 'ALTER TABLE', 'DROP TABLE'])(
      'a migration that is killed after its first %s leaves the old store whole',
      async (statement) => {
        const kysely = await fresh();
        const rows = Array.from({ length: 60_000 }, (_, ID) => ({ ID, WRITER: `${ID}`.repeat(9) }));
        const given = db();
        given.get('entries').addAll(rows);
        const store = await createStore(kysely, given);
        const child = spawn(process.execPath, [writer, kysely.address, 'migrate', statement]);
        await once(child.stdout, 'data');
        child.kill('SIGKILL');
        await once(child, 'exit');
        const entries = (await openStore(kysely)).get('entries');
        expect(asSet(await tuplesOf(entries))).toEqual(asSet(rows));
        await store.get('entries').add({ ID: -1, WRITER: 'after' });
      },
    );

    test('transactions that read and then update lose nothing, across processes and within one', async () => {
      const kysely = await fresh();
      const store = await createStore(kysely, db());
      await store.get('entries').add({ ID: 0, WRITER: 0 });
      await Promise.all(
        [1, 2, 3].map(() =>
          promisify(execFile)(process.execPath, [writer, kysely.address, 'count']),
        ),
      );
      const second = connect(kysely.address);
      const stores = [store, await openStore(second)];
      await Promise.all(
        [1, 2, 3, 4].map((ID) => stores[ID % 2].get('entries').add({ ID, WRITER: '' })),
      );
      await second.destroy();
      expect((await store.get('entries').get({ ID: 0 })).get('WRITER')).toBe('300');
      expect(await store.get('entries').count()).toBe(5);
    });

    test('writers with clashing keys leave no duplicate and lose no accepted tuple', async () => {
      const kysely = await fresh();
      const store = await createStore(kysely, db());
      const outputs = await Promise.all(
        [...'1234'].map((name) =>
          promisify(execFile)(process.execPath, [writer, kysely.address, 'race', name]),
        ),
      );
      const accepted = outputs.flatMap(({ stdout }) => JSON.parse(stdout));
      expect(accepted).toHaveLength(120);
      expect(asSet(await tuplesOf(store.get('entries')))).toEqual(asSet(accepted));
    });
  },
  ['SQLite', 'PostgreSQL'],
);

onEachEngine(
  (fresh) => {
    test('a lost connection is named, and the store goes on', async () => {
      const kysely = await fresh();
      const entries = (await createStore(kysely, db())).get('entries');
      const name = `victim${process.pid}`;
      const victim = connect(`${kysely.address}&application_name=${name}`);
      const theirs = (await openStore(victim)).get('entries');
      async function* rows() {
        for (let ID = 0; ID < 20_000; ID++) {
          if (ID === 12_000)
            await execute(
              kysely,
              `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = '${name}'`,
            );
          yield { ID, WRITER: '' };
        }
      }
      expect(await failureOf(theirs.addAll(rows()))).toMatchObject({
        name: 'StoreError',
        code: 'connection_lost',
      });
      await theirs.add({ ID: 1, WRITER: '' });
      await victim.destroy();
      expect(await entries.count()).toBe(1);
    });

    test('refuses a key that is too long for an index', async () => {
      const store = await createStore(
        await fresh(),
        new Database({ r: new Relvar([{ name: 'K', type: String }], { keys: [['K']] }) }),
      );
      const K = Array.from({ length: 4000 }, (_, at) => (at * 2654435761).toString(36)).join('');
      await expect(store.get('r').add({ K })).rejects.toThrow('a key (K)');
    });
  },
  ['PostgreSQL'],
);
