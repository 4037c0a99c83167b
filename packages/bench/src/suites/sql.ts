import { from, sum } from '@relvar/algebra';
import { createStore } from '@relvar/sql';
import { sql } from 'kysely';
import Relvar, { Database, isEnum, isFixnum, isInteger } from 'relvar';
import { type Contest, contender, type Suite } from '../harness/contest.js';
import { digestOf, digestTuples } from '../harness/digest.js';
import { seeded } from '../harness/random.js';
import { parts, type Row, rowsOf } from '../load/shapes.js';
import { type Connect, DATABASES } from '../sql/databases.js';

async function open(connect: Connect) {
  const PNO = { name: 'PNO', type: (text: string) => /^P\d+$/.test(text) } as const;
  const relvars = {
    parts: new Relvar(
      [
        PNO,
        { name: 'PNAME', type: String },
        { name: 'COLOR', type: isEnum(['Red', 'Green', 'Blue']) },
        { name: 'WEIGHT', type: isFixnum(1) },
        { name: 'CITY', type: String },
      ],
      { keys: [['PNO']] },
    ),
    shipments: new Relvar(
      [{ name: 'ID', type: isInteger() }, PNO, { name: 'QTY', type: isInteger() }],
      { keys: [['ID']] },
    ),
  };
  const connected = await connect();
  return {
    ...connected,
    store: await createStore(connected.kysely, new Database(relvars) as unknown as Database),
  };
}

type Opened = Awaited<ReturnType<typeof open>>;

const typed = (rows: Row[]): unknown[][] =>
  rows.map((row) => Object.values({ ...row, WEIGHT: Number(row.WEIGHT) }));
const digestParts = async ({ all }: Opened): Promise<string> =>
  digestOf(
    await all('SELECT "CITY", count(*), round(sum("WEIGHT")), max("PNO") FROM parts GROUP BY 1'),
  );

function load(engine: string, connect: Connect, count: number): Contest {
  const bare = contender({
    setUp: async () => [await open(connect), typed(rowsOf(parts, count))] as const,
    run: ([opened, rows]) => opened.insert('parts', rows).then(() => opened),
    digest: digestParts,
  });
  const ours = contender({
    setUp: async () => [await open(connect), rowsOf(parts, count)] as const,
    run: ([opened, rows]) =>
      opened.store
        .get('parts')
        .addAll(rows)
        .then(() => opened),
    digest: digestParts,
  });
  return {
    name: `${engine}, load`,
    units: count,
    contenders: { 'bare driver': bare, addAll: ours },
  };
}

function query(engine: string, connect: Connect, count: number): Contest {
  async function setUp(): Promise<Opened> {
    const [opened, random] = [await open(connect), seeded()];
    await opened.insert('parts', typed(rowsOf(parts, count / 10)));
    await opened.insert(
      'shipments',
      Array.from({ length: count }, (_, id) => [id, `P${random(count / 10)}`, random(500)]),
    );
    await sql`ANALYZE`.execute(opened.kysely);
    return opened;
  }
  const byHand = contender({
    setUp,
    run: ({ all }) =>
      all('SELECT "CITY", sum("QTY") FROM shipments JOIN parts USING ("PNO") GROUP BY 1'),
    digest: (rows) => digestOf(rows.map(([city, total]) => [city, Number(total)])),
  });
  const ours = contender({
    setUp,
    run: ({ store }) =>
      store.query(
        from(store.get('shipments'))
          .join(store.get('parts'))
          .summarize(['CITY'], { T: sum('QTY') }),
      ),
    digest: digestTuples,
  });
  return {
    name: `${engine}, join and sum`,
    units: count,
    contenders: { 'SQL by hand': byHand, 'store.query': ours },
  };
}

export const suite: Suite = (scale) => {
  const count = 1_000_000 * scale;
  return Object.entries(DATABASES).flatMap(([engine, connect]) => [
    load(engine, connect, count),
    query(engine, connect, count),
  ]);
};
