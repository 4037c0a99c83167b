import { Relvar } from '@relvar/core';
import * as types from '@relvar/types';
import { expect, test } from 'vitest';
import { loaded, refusal } from '../load.testing.js';

const gap = (type) => types.isAnyOf(type, types.isEnum(['']));
const cents = { read: (text) => Math.round(text * 100), write: (value) => value / 100 };
const ATTRIBUTES = {
  text: { type: String },
  code: { type: (text) => text !== '' },
  defaulted: { type: String, default: 'none' },
  number: { type: types.isFixnum(3) },
  optional: { type: gap(types.isFixnum(3)) },
  mixed: { type: types.isAnyOf(types.isInteger(), types.isText()) },
  cents: { type: (text) => /^\d+\.\d\d$/.test(text), serialize: cents },
  flag: { type: Boolean },
  date: { type: types.isDate() },
  optionalDate: { type: gap(types.isDate()) },
  ownFormat: { type: types.isDate({ format: 'YYYY/DD/MM' }) },
  time: { type: types.isTime() },
  dateTime: { type: types.isDateTime() },
  instant: { type: Date },
};
const call = (name, cell, options) => [
  new Relvar([
    { name: 'K', type: String },
    { name: 'V', ...ATTRIBUTES[name] },
  ]),
  `K;V\nk;${cell}\n`,
  options,
];

test.each([
  ['text', ' 007 ', ' 007 '],
  ['text', 'NULL', 'NULL'],
  ['text', '1,5', '1,5', { decimal: ',' }],
  ['text', 'NA', '', { gaps: ['NA'] }],
  ['text', "'=1", "'=1"],
  ['code', ' 2024/01/31', ' 2024/01/31'],
  ['defaulted', '', 'none'],
  ['defaulted', '""', 'none'],
  ['defaulted', 'NA', 'none', { gaps: ['NA'] }],
  ['number', '1,5', '1.500', { decimal: ',' }],
  ['number', '1.234', '1234.000', { thousands: '.' }],
  ['number', '-1.234.567,5', '-1234567.500', { thousands: '.', decimal: ',' }],
  ['number', '1\u202f234,5', '1234.500', { thousands: ' ', decimal: ',' }],
  ['number', '12,34,567.5', '1234567.500', { thousands: ',' }],
  ['number', '1’234', '1234.000', { thousands: "'" }],
  ['optional', ' 1.5 ', '1.500'],
  ['optional', '  ', ''],
  ['optional', ' n/a', '', { gaps: ['n/a'] }],
  ['optional', '1.234', '1234.000', { thousands: '.' }],
  ['mixed', ' word ', ' word '],
  ['mixed', ' 5 ', 5],
  ['cents', ' 12,30', 12.3, { decimal: ',' }],
  ['flag', ' TRUE ', true],
  ['date', '2024/1/31', '2024-01-31'],
  ['date', '1.2.2024', '2024-02-01', { dateOrder: 'DMY' }],
  ['date', '01/02/2024', '2024-01-02', { dateOrder: 'MDY' }],
  ['optionalDate', '01.02.2024', '2024-02-01', { dateOrder: 'DMY', decimal: ',' }],
  ['ownFormat', '2024/01/02', '2024-02-01'],
  ['time', '12:05 AM', '00:05:00'],
  ['dateTime', '2024-01-31 09:30:00', '2024-01-31T09:30:00'],
  ['dateTime', '1/31/2024 1:05 PM', '2024-01-31T13:05:00', { dateOrder: 'MDY' }],
  ['instant', '2024-01-31 09:30:00+01', '2024-01-31T08:30:00.000Z'],
])('%s reads %j as %j', async (name, cell, value, options) => {
  expect(await loaded(...call(name, cell, options))).toEqual([['k', value]]);
});

test.each([
  ['number', '1,5', 'for a decimal comma, set the option "decimal"'],
  ['number', '1,234', 'or for thousands set the option "thousands" to ","'],
  ['number', '1.234,5', 'set the option "thousands" to "."'],
  ['number', '1 234,5', 'set the option "thousands" to " " and the option "decimal"'],
  ['optional', '1,5', 'the option "decimal"'],
  ['number', '1.5', 'with the decimal mark ","', { decimal: ',' }],
  ['optional', '1.5', 'with the decimal mark ","', { thousands: '.' }],
  ['number', '1,23', '"," between thousands', { thousands: ',' }],
  ['number', '', 'an empty cell needs a default'],
  ['number', 'NA', 'the option "gaps"'],
  ['date', '31/01/2024', 'the option "dateOrder"'],
  ['optionalDate', '01/02/2024', 'the option "dateOrder"'],
  ['date', '31/01/2024', 'there is no month 31', { dateOrder: 'MDY' }],
  ['date', '31/01/24', 'two digits', { dateOrder: 'DMY' }],
  ['time', '13:05 PM', 'is not a time'],
])('%s refuses %j and says why', async (name, cell, words, options) => {
  const { issues } = await refusal(...call(name, cell, options));
  expect(issues).toMatchObject([
    { line: 2, attribute: 'V', message: expect.stringContaining(words) },
  ]);
});
