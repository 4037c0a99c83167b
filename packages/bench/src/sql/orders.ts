import { createStore, type Store } from '@relvar/sql';
import { Database } from 'relvar';
import { fileOf } from '../files/file-of.js';
import { digestOf } from '../harness/digest.js';
import { relvarFor } from '../load/ours.js';
import { ordinary } from '../load/tables.js';
import type { Connect, Connected } from './databases.js';

/** An empty store for the ordinary table, and a file of its rows. */
export interface Orders extends Connected {
  readonly store: Store;
  readonly file: string;
}

export async function openOrders(connect: Connect, count: number): Promise<Orders> {
  const connected = await connect();
  const store = await createStore(connected.kysely, new Database({ orders: relvarFor(ordinary) }));
  return { ...connected, store, file: fileOf(ordinary, count) };
}

export async function digestOrders({ all }: Connected): Promise<string> {
  const totals = 'count(*), count("SHIPPED"), sum("QTY"), round(sum("PRICE")), sum(length("NOTE"))';
  return digestOf(await all(`SELECT "STATUS", ${totals} FROM orders GROUP BY 1`));
}
