import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Database, RefusalError, Relvar } from './index.js';

/** Each kind of number and text that a column stores in its own way. */
const mixed = {
  read: (text) => (/^[\d.]+$/.test(text) ? Number(text) : text),
  write: (value) => value,
};
const KEYS = { parent: [['ID'], ['CODE']], child: [['REF', 'V']] };
const NAMES = { parent: ['ID', 'CODE', 'V'], child: ['REF', 'V'] };

function realWorld() {
  const V = { name: 'V', type: (text) => text !== 'bad', serialize: mixed };
  const checks = { allowed: (tuple) => tuple.get('v') !== 'banned' };
  const parent = new Relvar([{ name: 'ID', type: Number }, { name: 'CODE', type: String }, V], {
    keys: KEYS.parent,
    checks,
  });
  const child = new Relvar([{ name: 'REF', type: Number }, V], { checks });
  const foreignKeys = [{ from: 'child', attributes: ['REF'], to: 'parent', references: ['ID'] }];
  return new Database({ parent, child }, { foreignKeys });
}

class Refused extends Error {}
const idOf = (names, row) => JSON.stringify(names.map((name) => row[name]));

/** The model: plain arrays, checked whole after each change. */
function settle(name, rows) {
  const distinct = [...new Map(rows.map((row) => [idOf(NAMES[name], row), row])).values()];
  const clash = KEYS[name].some(
    (key) => new Set(distinct.map((row) => idOf(key, row))).size < distinct.length,
  );
  if (clash || rows.some(({ V }) => V === 'bad' || V === 'banned')) throw new Refused();
  return distinct;
}

const keyOf = (name, row) =>
  Object.fromEntries(KEYS[name][0].map((attribute) => [attribute, row[attribute]]));
const rowOf = (name, id, V) => (name === 'parent' ? { ID: id, CODE: `c${id}`, V } : { REF: id, V });

const FORMS = [
  (row) => row,
  (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, `${value}`])),
  (row) =>
    Object.fromEntries(
      Object.entries(row)
        .reverse()
        .map(([name, value]) => [name.toLowerCase(), value]),
    ),
  (row) => new Map(Object.entries(row)),
  (row) => Object.entries(row),
];

function* failing(rows, fails) {
  yield* rows;
  if (fails) throw new Refused();
}

/** Each step gives its effect on the model's rows, and the same as a call on the relvar. */
const STEPS = {
  add({ name, id, value, form }, rows) {
    const row = rowOf(name, id, value);
    return [() => [...rows, row], (relvar) => relvar.add(FORMS[form](row))];
  },
  addAll({ name, id, value, form, count, variety, fails }, rows) {
    const added = Array.from({ length: count }, (_, at) => {
      const each = (id + at) % 2600;
      return rowOf(
        name,
        each,
        at === count - 1 ? value : [each % 3, each / 4, `t${each % 5}`, `u${each}`][variety],
      );
    });
    const input = added.map((row, at) => FORMS[(form + Math.floor(at / 700)) % FORMS.length](row));
    return [
      () => [...rows, ...failing(added, fails)],
      (relvar) => relvar.addAll(fails || id % 2 ? failing(input, fails) : input),
    ];
  },
  update({ name, id, value, count }, rows) {
    const old = rows[id % rows.length] ?? rowOf(name, id, 0);
    const changes = count % 3 ? { V: value } : { [NAMES[name][0]]: count };
    const next = { ...old, ...changes };
    const model = () => {
      if (rows.length === 0) throw new Refused();
      return idOf(NAMES[name], next) === idOf(NAMES[name], old)
        ? rows
        : [...rows.filter((row) => row !== old), next];
    };
    return [model, (relvar) => relvar.update(keyOf(name, old), changes)];
  },
  delete({ name, id, count }, rows) {
    const gone = rows.slice(id % 4, (id % 4) + count);
    return [
      () => rows.filter((_, at) => at < id % 4 || at >= (id % 4) + count),
      (relvar, db) => {
        const remove = () => gone.map((row) => relvar.delete(keyOf(name, row)));
        expect(gone.length === 1 ? remove() : db.transaction(remove)).not.toContain(false);
      },
    ];
  },
  clear: () => [() => [], (relvar) => relvar.clear()],
  assign({ name, id }, rows, snapshots) {
    const own = snapshots.filter((snapshot) => snapshot.name === name);
    const chosen = own[id % own.length];
    return [() => chosen?.rows ?? rows, (relvar) => relvar.assign(chosen?.relation ?? relvar)];
  },
};

const refuses = (work) => {
  try {
    work();
    return false;
  } catch (error) {
    if (error instanceof Refused || error instanceof RefusalError) return true;
    throw error;
  }
};

function expectAgreement(name, relation, rows, absent) {
  expect(relation.size).toBe(rows.length);
  for (const row of [rows[0], rows.at(-1), rows[rows.length >> 1], absent].filter(Boolean)) {
    const id = idOf(NAMES[name], row);
    expect(relation.has(row)).toBe(rows.some((other) => idOf(NAMES[name], other) === id));
  }
}

function run(step, world, depth) {
  const { db, snapshots } = world;
  const { kind, name } = step;
  const before = world.model;
  if (kind === 'snapshot') {
    snapshots.push({ name, relation: db.get(name).snapshot(), rows: before[name] });
    return;
  }
  let expected;
  let actual;
  if (kind === 'transaction') {
    actual = refuses(() =>
      db.transaction(() => {
        for (const inner of step.steps) run(inner, world, depth + 1);
        if (step.fails) throw new Refused();
      }),
    );
    expected = step.fails;
  } else {
    const [model, real] = STEPS[kind](step, before[name], snapshots);
    expected = refuses(() => {
      world.model = { ...before, [name]: settle(name, model()) };
    });
    actual = refuses(() => real(db.get(name), db));
  }
  const ids = new Set(world.model.parent.map(({ ID }) => ID));
  expected ||= depth === 0 && world.model.child.some(({ REF }) => !ids.has(REF));
  expect(actual).toBe(expected);
  if (expected) world.model = before;
  world.outcomes[expected ? 'refused' : 'accepted']++;
  for (const [each, relvar] of db) {
    expectAgreement(each, relvar, world.model[each], rowOf(each, step.id ?? 0, 0));
    // Iterating takes a snapshot, which would keep a transaction from ever rewinding in place.
    if (depth === 0) expect(JSON.stringify(relvar)).toBe(JSON.stringify(world.model[each]));
  }
}

const rarely = fc.nat(3).map((n) => n === 3);
const { step } = fc.letrec((tie) => ({
  change: fc.record({
    kind: fc.constantFrom(
      'add',
      'add',
      'addAll',
      'addAll',
      'addAll',
      'update',
      'update',
      'delete',
      'delete',
      'snapshot',
      'assign',
      'clear',
    ),
    name: fc.constantFrom('parent', 'child'),
    id: fc.nat(9),
    value: fc.constantFrom(0, 0, 1, 2, 2.5, 2 ** 40, 'x', 'y', 'bad', 'banned'),
    form: fc.nat(FORMS.length - 1),
    count: fc.constantFrom(0, 1, 1, 1, 2, 3, 5, 9, 12, 70, 150, 1024, 2700),
    variety: fc.nat(3),
    fails: rarely,
  }),
  step: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: tie('change') },
    {
      weight: 1,
      arbitrary: fc.record({
        kind: fc.constant('transaction'),
        steps: fc.array(tie('step'), { maxLength: 6 }),
        fails: rarely,
      }),
    },
  ),
}));

test('agrees with a naive model after every step', () => {
  const outcomes = { accepted: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), (steps) => {
      const world = { db: realWorld(), model: { parent: [], child: [] }, snapshots: [], outcomes };
      for (const each of steps) run(each, world, 0);
      for (const { name, relation, rows } of world.snapshots) {
        expect(JSON.stringify(relation)).toBe(JSON.stringify(rows));
        expectAgreement(name, relation, rows, world.model[name][0]);
      }
    }),
    { seed: 1970, numRuns: 250 },
  );
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(1000);
});
