import { existsSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { seeded } from '../harness/random.js';
import { DAYS, type Field, type Row, type Shape } from './shapes.js';

const STATUSES = ['open', 'packed', 'shipped', 'returned', 'cancelled'] as const;
const REMARKS = ['gift wrap', 'leave at the door', 'fragile', 'call first', 'second attempt'];

/** Seven notes in ten are empty, two are stock phrases, and one is prose that needs quotes. */
function noteOf(random: (limit: number) => number): string {
  const choice = random(100);
  if (choice < 70) return '';
  if (choice < 90) return REMARKS[random(REMARKS.length)]!;
  const ticket = `see ticket ${random(10_000_000)}`;
  return choice < 98 ? `late, ${ticket}` : `buyer said "urgent", ${ticket}`;
}

/** Orders as a business keeps them: codes and dates that repeat, gaps, and some free text. */
export const ordinary: Shape = {
  name: 'ordinary',
  fields: {
    ID: { kind: 'integer' },
    CUSTOMER: { kind: 'pattern', pattern: /^C\d{6}$/ },
    PLACED: { kind: 'date' },
    SHIPPED: { kind: 'date', optional: true },
    STATUS: { kind: 'choice', values: STATUSES },
    QTY: { kind: 'integer' },
    PRICE: { kind: 'decimal', places: 2 },
    DISCOUNT: { kind: 'decimal', places: 2, optional: true },
    NOTE: { kind: 'text' },
  },
  key: ['ID'],
  maker() {
    const random = seeded();
    return (at) => {
      const day = random(DAYS.length - 30);
      return {
        ID: `${100_000 + at}`,
        CUSTOMER: `C${100_000 + random(50_000)}`,
        PLACED: DAYS[day]!,
        SHIPPED: random(5) === 0 ? '' : DAYS[day + random(30)]!,
        STATUS: STATUSES[random(STATUSES.length)]!,
        QTY: `${1 + random(99)}`,
        PRICE: (random(100_000) / 100).toFixed(2),
        DISCOUNT: random(5) < 3 ? '' : (random(50) / 100).toFixed(2),
        NOTE: noteOf(random),
      };
    };
  },
};

/** The same orders, whose keys need hashing since they do not rise. */
export const unordered: Shape = {
  ...ordinary,
  name: 'unordered',
  maker() {
    const make = ordinary.maker();
    return (at) => ({ ...make(at), ID: `${100_000 + (Math.imul(at, 0x9e3779b1) & 0xffffff)}` });
  },
};

const RUNWAYS = new URL('../../../../../shared/data/ourairports/runways.csv', import.meta.url);

const endOfRunway = (end: string): Record<string, Field> => ({
  [`${end}_ident`]: { kind: 'text' },
  [`${end}_latitude_deg`]: { kind: 'float', optional: true },
  [`${end}_longitude_deg`]: { kind: 'float', optional: true },
  [`${end}_elevation_ft`]: { kind: 'integer', optional: true },
  [`${end}_heading_degT`]: { kind: 'float', optional: true },
  [`${end}_displaced_threshold_ft`]: { kind: 'integer', optional: true },
});

/** The 48,184 runways of OurAirports, listed again with new keys until there are enough. */
const runways: Shape = {
  name: 'runways',
  fields: {
    id: { kind: 'integer' },
    airport_ref: { kind: 'integer' },
    airport_ident: { kind: 'text' },
    length_ft: { kind: 'integer', optional: true },
    width_ft: { kind: 'integer', optional: true },
    surface: { kind: 'text' },
    lighted: { kind: 'integer' },
    closed: { kind: 'integer' },
    ...endOfRunway('le'),
    ...endOfRunway('he'),
  },
  key: ['id'],
  quotesText: true,
  maker() {
    const options = { header: true, skipEmptyLines: true };
    const { data } = Papa.parse<Row>(readFileSync(RUNWAYS, 'utf8'), options);
    return (at) => {
      const row = data[at % data.length]!;
      return { ...row, id: `${Number(row.id) + 1_000_000 * Math.floor(at / data.length)}` };
    };
  },
};

/** The headline shapes. The real one is left out where the public data is absent. */
export const TABLES: Record<string, Shape> = {
  'ordinary table': ordinary,
  ...(existsSync(RUNWAYS) && { 'real runways': runways }),
};
