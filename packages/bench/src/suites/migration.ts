import { createReadStream } from 'node:fs';
import { loadCsv } from '@relvar/csv';
import type { MigrationSteps } from '@relvar/sql';
import Relvar, { Database, isFixnum, isInteger, isOptional, type Predicate } from 'relvar';
import { type Contender, contender, type Suite } from '../harness/contest.js';
import { relvarFor } from '../load/ours.js';
import { ordinary } from '../load/tables.js';
import { type Connect, DATABASES } from '../sql/databases.js';
import { digestOrders, openOrders } from '../sql/orders.js';

/** The orders with another type for one attribute, or with one more. */
function ordersWith(name: string, type: Predicate): Database {
  const { heading, keys } = relvarFor(ordinary);
  const attributes = Array.from(heading, (each) => (each.name === name ? { name, type } : each));
  if (!heading.has(name)) attributes.push({ name, type });
  return new Database({ orders: new Relvar(attributes, { keys }) as Relvar });
}

const MIGRATIONS: Record<string, () => [Database, MigrationSteps]> = {
  'a wider type': () => [ordersWith('PRICE', isFixnum(3)), {}],
  'a new optional attribute': () => [ordersWith('AGENT', isOptional(String)), {}],
  'a tighter bound': () => [ordersWith('QTY', isInteger({ min: 1 })), {}],
  'a computed attribute': () => [
    ordersWith('DOZENS', isInteger()),
    {
      relvars: {
        orders: { compute: { DOZENS: (order) => Math.ceil(Number(order.get('QTY')) / 12) } },
      },
    },
  ],
};

function migrating(connect: Connect, count: number, make: (typeof MIGRATIONS)[string]): Contender {
  return contender({
    group: `${count}`,
    heap: 256,
    async setUp() {
      const orders = await openOrders(connect, count);
      await loadCsv(orders.store.get('orders'), createReadStream(orders.file));
      return orders;
    },
    run: (orders) => orders.store.migrate(...make()).then(() => orders),
    digest: digestOrders,
  });
}

/** Each figure is for a whole migration. */
export const suite: Suite = (scale) =>
  Object.entries(DATABASES).flatMap(([engine, connect]) =>
    Object.entries(MIGRATIONS).map(([name, make]) => ({
      name: `${engine}, ${name}`,
      units: 1,
      contenders: Object.fromEntries(
        [10_000 * scale, 1_000_000 * scale].map((count) => [
          `${count} rows`,
          migrating(connect, count, make),
        ]),
      ),
    })),
  );
