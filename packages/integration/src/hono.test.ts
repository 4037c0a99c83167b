import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import Relvar, { isFixnum } from 'relvar';
import { expect, test } from 'vitest';

const { heading } = new Relvar([
  { name: 'PNO', type: (text) => /^P\d+$/.test(text) },
  { name: 'WEIGHT', type: isFixnum(1) },
]);
const echo = (target) => [
  sValidator(target, heading),
  (context) => context.json(context.req.valid(target)),
];
const app = new Hono().get('/', ...echo('query')).post('/', ...echo('json'));

test('a heading reads a request in a Hono app', async () => {
  const response = await app.request('/?pno=P1&weight=12.50');
  expect(await response.json()).toEqual({ PNO: 'P1', WEIGHT: 12.5 });
});

test('a heading refuses a request in a Hono app, with a path for each fault', async () => {
  const body = JSON.stringify({ PNO: 'S1', WEIGHT: 1.25 });
  const response = await app.request('/', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  expect(response.status).toBe(400);
  expect((await response.json()).error.map(({ path }) => path)).toEqual([['PNO'], ['WEIGHT']]);
});
