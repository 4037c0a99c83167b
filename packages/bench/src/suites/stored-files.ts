import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { loadCsv, toCsvChunks } from '@relvar/csv';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { type Contender, type Contest, contender, type Suite } from '../harness/contest.js';
import { temporaryPath } from '../harness/temporary.js';
import { type Connect, DATABASES } from '../sql/databases.js';
import { digestOrders, type Orders, openOrders } from '../sql/orders.js';

const HEAP = 256;
const QUOTE = 34;
const LF = 10;

const loadOurs = ({ store, file }: Orders) => loadCsv(store.get('orders'), createReadStream(file));

async function copyIn({ pool, file }: Orders): Promise<void> {
  const client = await pool!.connect();
  const statement = 'COPY orders FROM STDIN (FORMAT csv, HEADER, FORCE_NOT_NULL ("NOTE"))';
  await pipeline(createReadStream(file), client.query(copyFrom(statement)));
  client.release();
}

async function copyOut({ pool }: Orders, path: string): Promise<void> {
  const client = await pool!.connect();
  const statement = 'COPY orders TO STDOUT (FORMAT csv, HEADER)';
  await pipeline(client.query(copyTo(statement)), createWriteStream(path));
  client.release();
}

/** Neither the order of the lines counts, nor their quotes. */
async function digestFile(path: string): Promise<string> {
  let [sum, line] = [0, 0];
  for await (const bytes of createReadStream(path) as AsyncIterable<Buffer>) {
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] !== QUOTE) line = (Math.imul(line, 31) + bytes[at]!) | 0;
      if (bytes[at] === LF) [sum, line] = [(sum + line) | 0, 0];
    }
  }
  return `${sum}`;
}

function contests(engine: string, connect: Connect, count: number, size: string): Contest[] {
  const hasCopy = engine === 'PostgreSQL';
  const loading = (load: (orders: Orders) => Promise<unknown>): Contender =>
    contender({
      heap: HEAP,
      setUp: () => openOrders(connect, count),
      run: (orders) => load(orders).then(() => orders),
      digest: digestOrders,
    });
  const writing = (write: (orders: Orders, path: string) => Promise<void>): Contender =>
    contender({
      heap: HEAP,
      async setUp() {
        const orders = await openOrders(connect, count);
        await (hasCopy ? copyIn : loadOurs)(orders);
        // The first to read new rows would otherwise pay for marking them as committed.
        if (hasCopy) await orders.all('VACUUM ANALYZE orders');
        return [orders, temporaryPath('orders.csv')] as const;
      },
      run: ([orders, path]) => write(orders, path).then(() => path),
      digest: digestFile,
    });
  const writeOurs = ({ store }: Orders, path: string) =>
    pipeline(toCsvChunks(store.stream(store.get('orders'))), createWriteStream(path));
  return [
    {
      name: `${engine}, ${size} file in`,
      units: count,
      contenders: { loadCsv: loading(loadOurs), ...(hasCopy && { COPY: loading(copyIn) }) },
    },
    {
      name: `${engine}, ${size} file out`,
      units: count,
      contenders: { toCsvChunks: writing(writeOurs), ...(hasCopy && { COPY: writing(copyOut) }) },
    },
  ];
}

export const suite: Suite = (scale) =>
  Object.entries(DATABASES).flatMap(([engine, connect]) => [
    ...contests(engine, connect, 1_000_000 * scale, 'a'),
    ...contests(engine, connect, 10_000_000 * scale, 'a large'),
  ]);
