import { expect, test } from 'vitest';
import { Judge } from '../columns.js';
import { Relvar } from '../index.js';

const fresh = () =>
  new Judge(
    new Relvar(
      [
        { name: 'ID', type: Number },
        { name: 'N', type: Number, default: 0 },
      ],
      {
        keys: [['ID']],
        checks: { small: (tuple) => tuple.get('n') < 10 },
      },
    ),
  );

test('parts the rows that pass from those that do not, and numbers them across batches', () => {
  const judge = fresh();
  judge.push({ id: 1 });
  expect(judge.take()).toEqual({ columns: [[1], [0]], rows: [1], issues: [], refused: [] });
  for (const row of [{ id: 2, n: 'x' }, { id: 3, n: 10 }, {}]) judge.push(row);
  expect(judge.push({ n: 5 }, [4, 0])).toBe(4);
  const { columns, rows, issues, refused } = judge.take();
  expect([columns, rows]).toEqual([[[4], [5]], [5]]);
  expect(issues.map(({ row, code }) => `${row} ${code}`).sort()).toEqual([
    '2 invalid_value',
    '3 failed_check',
    '4 missing_attribute',
  ]);
  expect(refused).toContainEqual({ row: 2, cells: [2, undefined] });
});

test('reads a look-up as a relvar does', () => {
  const judge = fresh();
  expect(judge.lookUp({ id: '1.0' }, false)).toEqual({ positions: [0], cells: [1] });
  expect(judge.lookUp({ id: 1 }, true)).toEqual({ positions: [0, 1], cells: [1, 0] });
  expect(judge.lookUp({ id: 'x' }, false)).toBeUndefined();
  expect(() => judge.lookUp({ n: 1 }, false)).toThrow('is not a key');
  expect(() => judge.lookUp({ idd: 1 }, true)).toThrow('unknown attribute');
  expect(judge.describe([1], [7])).toEqual([
    '{N: 7}',
    { attribute: 'N', attributes: ['N'], value: 7 },
  ]);
});
