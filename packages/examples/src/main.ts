import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { count, from, sum } from '@relvar/algebra';
import { loadCsv } from '@relvar/csv';
import { toDictionary } from '@relvar/dictionary';
import Relvar from 'relvar';
import { loadAndJudge, open, verdict } from './rows.js';
import { airports, db, isIataCode, routes } from './schema.js';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const print = (title: string, lines: string[]): void =>
  console.log(`${title}\n${lines.join('\n').replace(/^/gm, '  ')}\n`);

const codes = new Relvar([{ name: 'IATA', type: isIataCode }]);
const refusal = await verdict(() => loadCsv(codes, open('airports.csv'), { ignoreUnknown: true }));
print('The real file breaks the rule that a code has three characters, so we allow four:', [
  ...refusal.split('\n').slice(0, 3),
  '…',
]);

const verdicts = await loadAndJudge(db);
print('Loaded:', verdicts.slice(0, 3));
print('Refused:', verdicts.slice(3));

const file = path('../output/flights.dictionary.json');
mkdirSync(path('../output'), { recursive: true });
writeFileSync(file, JSON.stringify(toDictionary(db), null, 2));
print('Saved the dictionary:', [file]);

const theirs = execFileSync(process.execPath, [path('second-process.js'), file], {
  encoding: 'utf8',
});
deepStrictEqual(JSON.parse(theirs), verdicts);
console.log('A second process, given only the dictionary, reached the same verdicts.\n');

const busiest = from(routes)
  .join(from(airports).rename({ IATA: 'ORIGIN' }).where({ STATE: 'CA' }))
  .summarize(['ORIGIN', 'CITY'], { ROUTES: count(), FLIGHTS: sum('COUNT') });
print('The busiest airports of California:', [
  busiest.toTable({ orderBy: [['FLIGHTS', 'desc']], limit: 5 }),
]);
