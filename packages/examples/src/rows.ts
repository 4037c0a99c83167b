import { createReadStream, type ReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { loadCsv } from '@relvar/csv';
import { type Database, RefusalError } from 'relvar';

const data = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data');

export const open = (file: string): ReadStream => createReadStream(join(data, file));

/** The message with which a change is refused. */
export async function verdict(change: () => unknown): Promise<string> {
  try {
    await change();
    return 'accepted';
  } catch (error) {
    if (error instanceof RefusalError) return error.message;
    throw error;
  }
}

/** Loads the real files, then tries some bad rows. Both processes run this. */
export async function loadAndJudge(db: Database): Promise<string[]> {
  const airports = db.get('airports');
  const routes = db.get('routes');
  await loadCsv(airports, open('airports.csv'));
  await loadCsv(routes, open('flights-airport.csv'));
  return Promise.all([
    `${airports.size} airports, ${routes.size} routes`,
    JSON.stringify(airports.get({ iata: 'SFO' })),
    JSON.stringify(routes.get({ origin: 'SFO', destination: 'JFK' })),
    verdict(() => routes.add({ origin: 'sfo!', destination: 'JFK', cuont: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'JFK', count: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'SFO', count: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'ZZZ', count: '1' })),
    verdict(() => airports.update({ iata: 'SFO' }, { latitude: '137.6' })),
    verdict(() => airports.delete({ iata: 'SFO' })),
  ]);
}
