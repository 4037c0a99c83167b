import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { type Database, RefusalError } from 'relvar';

const data = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data');

export function readRows(file: string): Record<string, string>[] {
  return parse(readFileSync(join(data, file)), { columns: true });
}

/** The message with which a change is refused. */
export function verdict(change: () => unknown): string {
  try {
    change();
    return 'accepted';
  } catch (error) {
    if (error instanceof RefusalError) return error.message;
    throw error;
  }
}

/** Loads the real files, then tries some bad rows. Both processes run this. */
export function loadAndJudge(db: Database): string[] {
  const airports = db.get('airports').addAll(readRows('airports.csv'));
  const routes = db.get('routes').addAll(readRows('flights-airport.csv'));
  return [
    `${airports.size} airports, ${routes.size} routes`,
    JSON.stringify(airports.get({ iata: 'SFO' })),
    JSON.stringify(routes.get({ origin: 'SFO', destination: 'JFK' })),
    verdict(() => routes.add({ origin: 'sfo!', destination: 'JFK', cuont: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'JFK', count: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'SFO', count: '1' })),
    verdict(() => routes.add({ origin: 'SFO', destination: 'ZZZ', count: '1' })),
    verdict(() => airports.update({ iata: 'SFO' }, { latitude: '137.6' })),
    verdict(() => airports.delete({ iata: 'SFO' })),
  ];
}
