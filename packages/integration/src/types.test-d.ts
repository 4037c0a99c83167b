import * as types from '@relvar/types';
import Relvar, { type JsonValue } from 'relvar';
import { expectTypeOf, test } from 'vitest';

test('each built-in type gives the type of its values', () => {
  const { heading } = new Relvar([
    { name: 'fixnum', type: types.isFixnum(1) },
    { name: 'integer', type: types.isInteger({ min: 0 }) },
    { name: 'bigint', type: types.isBigInt() },
    { name: 'float', type: types.isFloat() },
    { name: 'decimal', type: types.isDecimal() },
    { name: 'text', type: types.isText() },
    { name: 'enum', type: types.isEnum(['a', 'b']) },
    { name: 'boolean', type: types.isBoolean() },
    { name: 'uuid', type: types.isUuid() },
    { name: 'ip', type: types.isIp() },
    { name: 'date', type: types.isDate() },
    { name: 'bytes', type: types.isBytes() },
    { name: 'json', type: types.isJson() },
    { name: 'dates', type: types.isArrayOf(Date) },
    { name: 'words', type: types.isArrayOf((text) => text !== '') },
    { name: 'gappy', type: types.isAnyOf(types.isInteger(), types.isEnum([''])) },
    { name: 'mixed', type: types.isArrayOf(types.isAnyOf(Boolean, types.isBigInt())) },
  ]);
  expectTypeOf<NonNullable<(typeof heading)['~standard']['types']>['output']>().toEqualTypeOf<{
    fixnum: number;
    integer: number;
    bigint: bigint;
    float: number;
    decimal: string;
    text: string;
    enum: 'a' | 'b';
    boolean: boolean;
    uuid: string;
    ip: string;
    date: string;
    bytes: Uint8Array;
    json: JsonValue;
    dates: Date[];
    words: string[];
    gappy: number | '';
    mixed: (boolean | bigint)[];
  }>();
});

test('takes object values as input', () => {
  new Relvar([
    { name: 'json', type: types.isJson() },
    { name: 'list', type: types.isArrayOf(types.isInteger()) },
    { name: 'bytes', type: types.isBytes() },
    { name: 'at', type: types.isTimestamp() },
  ]).add({ json: { a: [1, null] }, list: [1, 2], bytes: Buffer.of(1), at: new Date() });
});

test('refuses wrong options', () => {
  // @ts-expect-error misspelt
  types.isInteger({ minimum: 0 });
  // @ts-expect-error takes an array
  types.isEnum('a', 'b');
  // @ts-expect-error takes none
  types.isUuid({ version: 4 });
  // @ts-expect-error needs a type
  types.isAnyOf();
});
