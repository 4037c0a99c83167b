import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { seeded } from '../harness/random.js';

export type Row = Record<string, string>;

/** What an attribute must be. Each contender says it in its own way. */
export type Field = { readonly optional?: boolean } & (
  | { readonly kind: 'text' | 'integer' | 'float' | 'date' | 'boolean' }
  // Ours is a function written by hand for a code, and `isText` for a pattern.
  | { readonly kind: 'code' | 'pattern'; readonly pattern: RegExp }
  | { readonly kind: 'choice'; readonly values: readonly [string, ...string[]] }
  | { readonly kind: 'decimal'; readonly places: number }
);

export const isNumeric = ({ kind }: Field): boolean => /integer|float|decimal/.test(kind);

export interface Shape {
  readonly name: string;
  readonly fields: Readonly<Record<string, Field>>;
  /** Absent where only whole rows are unique. */
  readonly key?: readonly string[];
  /** Whether its file has quotes around every text. */
  readonly quotesText?: boolean;
  /** Starts a source of rows, each made from its number. */
  maker(): (at: number) => Row;
}

const COLORS = ['Red', 'Green', 'Blue'] as const;
const NAMES = ['Nut', 'Bolt', 'Screw', 'Cam', 'Cog', 'Washer', 'Rivet', 'Hinge'];
const CITIES = ['London', 'Paris', 'Oslo', 'Athens', 'Rome', 'Lisbon', 'Vienna'];
export const DAYS = Array.from({ length: 3653 }, (_, day) =>
  new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10),
);

export const parts: Shape = {
  name: 'parts',
  fields: {
    PNO: { kind: 'code', pattern: /^P\d+$/ },
    PNAME: { kind: 'text' },
    COLOR: { kind: 'choice', values: COLORS },
    WEIGHT: { kind: 'decimal', places: 1 },
    CITY: { kind: 'text' },
  },
  key: ['PNO'],
  maker() {
    const random = seeded();
    return (at) => ({
      PNO: `P${at}`,
      PNAME: `${NAMES[random(NAMES.length)]} M${random(50)}`,
      COLOR: COLORS[random(COLORS.length)]!,
      WEIGHT: `${random(1000)}.${random(10)}`,
      CITY: CITIES[random(CITIES.length)]!,
    });
  },
};

export const orders: Shape = {
  name: 'orders',
  fields: {
    ID: { kind: 'integer' },
    CUSTOMER: { kind: 'integer' },
    DUE: { kind: 'date' },
    PRICE: { kind: 'decimal', places: 2 },
    PAID: { kind: 'boolean' },
  },
  key: ['ID'],
  maker() {
    const random = seeded();
    return (at) => ({
      ID: `${1000 + 3 * at}`,
      CUSTOMER: `${random(100_000)}`,
      DUE: DAYS[random(DAYS.length)]!,
      PRICE: `${random(500)}.${10 + random(90)}`,
      PAID: `${random(4) > 0}`,
    });
  },
};

/** The 42,049 real zip codes of vega-datasets, listed again for each year until there are enough. */
export const zipCodes: Shape = {
  name: 'zipCodes',
  fields: {
    YEAR: { kind: 'integer' },
    ZIP: { kind: 'code', pattern: /^\d{5}$/ },
    CITY: { kind: 'text' },
    STATE: { kind: 'code', pattern: /^[A-Z]{2}$/ },
    LATITUDE: { kind: 'decimal', places: 6 },
  },
  key: ['YEAR', 'ZIP'],
  maker() {
    const home = dirname(createRequire(import.meta.url).resolve('vega-datasets'));
    const text = readFileSync(join(home, '../data/zipcodes.csv'), 'utf8');
    const { data } = Papa.parse<Row>(text, { header: true, skipEmptyLines: true });
    return (at) => {
      const { zip_code, city, state, latitude } = data[at % data.length]!;
      const YEAR = `${2000 + Math.floor(at / data.length)}`;
      return { YEAR, ZIP: zip_code!, CITY: city!, STATE: state!, LATITUDE: latitude! };
    };
  },
};

/** No key, some rows twice, and text that seldom repeats: the hardest case for columns. */
export const visits: Shape = {
  name: 'visits',
  fields: {
    DAY: { kind: 'date' },
    USER: { kind: 'code', pattern: /^u\d+$/ },
    PAGE: { kind: 'text' },
    SECONDS: { kind: 'integer' },
    MOBILE: { kind: 'boolean' },
  },
  maker() {
    const random = seeded();
    let last: Row | undefined;
    return () => {
      if (last && random(50) === 0) return last;
      last = {
        DAY: DAYS[random(365)]!,
        USER: `u${random(10_000_000)}`,
        PAGE: `/articles/${random(500_000)}`,
        SECONDS: `${random(600)}`,
        MOBILE: `${random(2) > 0}`,
      };
      return last;
    };
  },
};

/** Rows as `JSON.parse` delivers them. */
export function rowsOf(shape: Shape, count: number, change = (row: Row): Row => row): Row[] {
  const make = shape.maker();
  const rows: Row[] = [];
  while (rows.length < count) {
    const length = Math.min(10_000, count - rows.length);
    const chunk = Array.from({ length }, (_, at) => change(make(rows.length + at)));
    rows.push(...JSON.parse(JSON.stringify(chunk)));
  }
  return rows;
}
