// A process that writes to a store, and prints what became of it.
import { writeSync } from 'node:fs';
import { Database, Relvar } from '@relvar/core';
import { openStore } from '@relvar/sql';
import { connect } from './connect.testing.js';

const [address, job, writer] = process.argv.slice(2);
const kysely = connect(address);
const store = await openStore(kysely);
const entries = store.get('entries');

if (job === 'endless') {
  await entries.addAll(
    (async function* () {
      for (let ID = 1; ID < 5_000_000; ID++) {
        if (ID === 60_000) console.log('under way');
        yield { ID, WRITER: writer };
      }
    })(),
  );
} else if (job === 'migrate') {
  // It stops for good after the given statement, with the transaction open.
  const log = ({ query }) => {
    if (!query.sql.startsWith(writer)) return;
    writeSync(1, 'under way');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  };
  const names = ['ID', 'AUTHOR'].map((name) => ({ name, type: String }));
  const next = new Database({ entries: new Relvar(names, { keys: [['ID']] }) });
  const own = await openStore(connect(address, {}, log));
  await own.migrate(next, { relvars: { entries: { rename: { WRITER: 'AUTHOR' } } } });
} else if (job === 'count') {
  for (let round = 0; round < 100; round++) {
    await store.transaction(async (inner) => {
      const count = (await inner.get('entries').get({ ID: 0 })).get('WRITER');
      await inner.get('entries').update({ ID: 0 }, { WRITER: Number(count) + 1 });
    });
    await entries.count();
  }
} else {
  const accepted = [];
  for (let round = 0; round < 60; round++) {
    const ids = [2 * round, 2 * round + 1].sort(() => (writer % 2 ? 1 : -1));
    try {
      await entries.addAll(ids.map((ID) => ({ ID, WRITER: writer })));
      accepted.push(...ids.map((ID) => ({ ID, WRITER: writer })));
    } catch (error) {
      if (error.issues?.[0].code !== 'duplicate_key' && error.code !== 'conflict') throw error;
    }
  }
  console.log(JSON.stringify(accepted));
}
await kysely.destroy();
