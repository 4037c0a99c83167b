import { type Type, type } from 'arktype';
import * as v from 'valibot';
import * as z from 'zod';
import type { Field, Row, Shape } from './shapes.js';

export type Parsed = Record<string, unknown>;
export type Parser = (row: Row) => Parsed;

export const INTEGER = /^-?\d{1,15}$/;
export const decimal = (places: number): RegExp => new RegExp(`^-?\\d+(?:\\.\\d{1,${places}})?$`);
export const DATE = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const FLOAT = /^-?\d+(?:\.\d+)?$/;

/** One pattern is quicker than a union with the empty text. */
const orEmpty = ({ source }: RegExp): RegExp => new RegExp(`^$|${source}`);

function numeral(field: Field): RegExp {
  const { kind, optional } = field;
  const pattern = kind === 'decimal' ? decimal(field.places) : kind === 'float' ? FLOAT : INTEGER;
  return optional ? orEmpty(pattern) : pattern;
}

const converter = ({ optional }: Field): ((text: string) => number | '') =>
  optional ? (text) => text && Number(text) : (text) => Number(text);

function mapFields<Schema>(shape: Shape, make: (field: Field) => Schema): Record<string, Schema> {
  return Object.fromEntries(Object.entries(shape.fields).map(([name, each]) => [name, make(each)]));
}

function zodField(field: Field): z.ZodType {
  switch (field.kind) {
    case 'text':
      return z.string();
    case 'date':
      return field.optional ? z.string().regex(orEmpty(z.regexes.date)) : z.iso.date();
    case 'boolean':
      return z.enum(['true', 'false']).transform((text) => text === 'true');
    case 'code':
    case 'pattern':
      return z.string().regex(field.pattern);
    case 'choice':
      return z.enum(field.values);
    default:
      return z.string().regex(numeral(field)).transform(converter(field));
  }
}

function valibotField(field: Field): v.GenericSchema {
  switch (field.kind) {
    case 'text':
      return v.string();
    case 'date':
      return v.pipe(v.string(), field.optional ? v.regex(orEmpty(DATE)) : v.isoDate());
    case 'boolean':
      return v.pipe(
        v.picklist(['true', 'false']),
        v.transform((text) => text === 'true'),
      );
    case 'code':
    case 'pattern':
      return v.pipe(v.string(), v.regex(field.pattern));
    case 'choice':
      return v.picklist(field.values);
    default:
      return v.pipe(v.string(), v.regex(numeral(field)), v.transform(converter(field)));
  }
}

function arkField(field: Field): Type {
  switch (field.kind) {
    case 'text':
      return type('string');
    case 'date':
      return type(field.optional ? orEmpty(DATE) : DATE);
    case 'boolean':
      return type("'true' | 'false'").pipe((text) => text === 'true');
    case 'code':
    case 'pattern':
      return type(field.pattern);
    case 'choice':
      return type.enumerated(...field.values);
    default:
      return type(numeral(field)).pipe(converter(field));
  }
}

/** Each library in its quickest form. None is asked to refuse unknown names or to ignore case. */
export const LIBRARIES = {
  'Zod, compiled'(shape: Shape): Parser {
    const schema = z.compile(z.object(mapFields(shape, zodField)), { strict: true });
    return (row) => schema.parse(row);
  },
  Zod(shape: Shape): Parser {
    const schema = z.object(mapFields(shape, zodField));
    return (row) => schema.parse(row);
  },
  Valibot(shape: Shape): Parser {
    return v.parser(v.object(mapFields(shape, valibotField)));
  },
  ArkType(shape: Shape): Parser {
    const schema = type.raw(mapFields(shape, arkField));
    return (row) => schema.assert(row) as Parsed;
  },
};

/** Keeps parsed rows in a `Map` on their key, and refuses a different row with the same key. */
export function keeper(shape: Shape, kept: Map<unknown, Parsed>): (row: Parsed) => void {
  const names = Object.keys(shape.fields);
  const [a, b] = shape.key ?? [];
  const keyOf = (row: Parsed): unknown =>
    !a ? Object.values(row).join('\0') : b ? `${row[a]}\0${row[b]}` : row[a];
  return (row) => {
    const key = keyOf(row);
    const holder = kept.get(key);
    if (!holder) kept.set(key, row);
    else if (names.some((name) => holder[name] !== row[name])) throw new Error(`${key} is taken`);
  };
}
