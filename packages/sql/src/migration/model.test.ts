import { Database, RefusalError } from '@relvar/core';
import { trusted } from '@relvar/dictionary';
import * as types from '@relvar/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asSet, execute, failureOf, onEachEngine } from '../engines.testing.js';
import { createStore, openStore } from '../index.js';
import { contentsOf, relvar } from './stores.testing.js';

const { isAnyOf, isBigInt, isDecimal, isEnum, isFixnum, isInteger, isOptional, isText } = types;
const REQUIRED = [
  String,
  isText({ maxLength: 1 }),
  isText({ maxLength: 4 }),
  isInteger(),
  isInteger({ max: 3 }),
  isFixnum(1),
  isFixnum(2),
  Number,
  isBigInt(),
  isDecimal(),
];
const TYPES = [
  ...REQUIRED,
  ...REQUIRED.map((type) => isOptional(type)),
  isAnyOf(isInteger(), isEnum([''])),
];
const TEXTS = ['0', '1', '2', '3', '4', '1', '2', '2.5', 'a', ''];
const NAMES = ['A', 'B', 'C', 'D', 'unit'];
const RELVARS = ['p', 'q', 'r', 'P'];
const CHECKS = [
  (tuple) => ![...tuple.values()].some((value) => /^[1a]/.test(value)),
  (tuple) => !Object.values(tuple.toJSON()).includes('2.50'),
  (tuple) => !tuple.has('D') || tuple.get('D') !== '1',
];

/** A design is `{ relvars: [{ name, from, attributes, keys, check }], links }`, whose parts refer to each other by `id`. */
function databaseOf({ relvars, links }) {
  const namesOf = ({ attributes }, ids) =>
    ids.map((id) => attributes.find((each) => each.id === id).name);
  const members = relvars.map((each) => [
    each.name,
    relvar(
      Object.fromEntries(
        each.attributes.map(({ name, type, fallback }) => [
          name,
          { type: TYPES[type], default: fallback },
        ]),
      ),
      {
        keys: each.keys.map((key) => namesOf(each, key)),
        checks: each.check in CHECKS ? { own: CHECKS[each.check] } : {},
      },
    ),
  ]);
  const foreignKeys = links.map(({ child, from, parent, to, optional }) => {
    const [ours, theirs] = [child, parent].map((id) => relvars.find((each) => each.id === id));
    return {
      from: ours.name,
      attributes: namesOf(ours, from),
      to: theirs.name,
      references: namesOf(theirs, to),
      optional,
    };
  });
  return new Database(Object.fromEntries(members), { foreignKeys });
}

function editsBy(below) {
  const pick = (items) => items[below(items.length)];
  const some = (items) => items.filter(() => below(2));
  let ids = 0;
  const rename = (items, names) => {
    const [item, name] = [pick(items), pick(names)];
    Object.assign(items.find((each) => each.name === name) ?? {}, { name: item.name });
    item.name = name;
  };
  const unused = (items, names) =>
    pick(names.filter((name) => !items.some((each) => each.name === name)));
  const attribute = (name) => ({
    id: ++ids,
    name,
    type: below(TYPES.length),
    fallback: pick([undefined, '1']),
  });
  const addRelvar = (design) => {
    const attributes = NAMES.slice(0, 1 + below(3)).map(attribute);
    design.relvars.push({
      id: ++ids,
      name: unused(design.relvars, RELVARS),
      attributes,
      keys: some([[attributes[0].id]]),
    });
  };
  const link = (design, own) => {
    const parent = pick(design.relvars);
    const to = pick(parent.keys);
    design.links.push({
      child: own.id,
      from: to.map(() => pick(own.attributes).id),
      parent: parent.id,
      to,
      optional: !below(3),
    });
  };
  const retype = (_, own) => Object.assign(pick(own.attributes), { type: below(TYPES.length) });
  const edits = [
    addRelvar,
    link,
    link,
    retype,
    retype,
    (design, own) =>
      design.relvars.length > 1 && design.relvars.splice(design.relvars.indexOf(own), 1),
    (design) => rename(design.relvars, RELVARS),
    (design) => design.links.splice(below(design.links.length), 1),
    (_, own) => rename(own.attributes, NAMES),
    (_, own) => own.attributes.push(attribute(unused(own.attributes, NAMES))),
    (_, own) => own.attributes.splice(below(own.attributes.length), 1),
    (_, own) => own.attributes.reverse(),
    (_, own) => Object.assign(pick(own.attributes), { compute: below(3) }),
    (_, own) => {
      const each = pick(own.attributes);
      each.type = (each.type + REQUIRED.length) % (2 * REQUIRED.length);
    },
    (_, own) =>
      own.keys.splice(
        below(2),
        0,
        some(own.attributes).map(({ id }) => id),
      ),
    (_, own) => own.keys.splice(below(own.keys.length), 1),
    (_, own) => Object.assign(own, { check: below(CHECKS.length + 1) }),
  ];

  /** A few edits of a design. One that makes no sense is passed over. */
  function edited(design, count) {
    let next = structuredClone(design);
    for (const each of next.relvars.flatMap(({ attributes }) => attributes))
      each.compute = undefined;
    for (let left = count; left > 0; left--) {
      try {
        const draft = structuredClone(next);
        (draft.relvars.length < 2 && below(2) ? addRelvar : pick(edits))(
          draft,
          pick(draft.relvars),
        );
        if (
          [...draft.relvars, ...draft.relvars.flatMap(({ attributes }) => attributes)].some(
            ({ name }) => !name,
          )
        )
          continue;
        databaseOf(draft);
        next = draft;
      } catch (error) {
        if (!(error instanceof TypeError)) throw error;
      }
    }
    return next;
  }
  return { pick, edited };
}

const COMPUTES = [
  () => '2',
  (tuple) => `${[...tuple.values()][0] ?? ''}`,
  (tuple) => `${JSON.stringify(tuple).length % 4}`,
];
const partnerIn = (items, { id }) => items.find((each) => each.id === id);

function stepsFor(old, next) {
  const dropped = (before, after) =>
    before.filter((each) => !partnerIn(after, each)).map(({ name }) => name);
  const relvars = next.relvars.flatMap((own) => {
    const before = partnerIn(old.relvars, own);
    if (!before) return [];
    const pairs = before.attributes.map((each) => [
      each.name,
      partnerIn(own.attributes, each)?.name,
    ]);
    const computes = own.attributes.filter(({ compute }) => compute in COMPUTES);
    const steps = {
      from: before.name === own.name ? undefined : before.name,
      rename: Object.fromEntries(pairs.filter(([name, next]) => next && name !== next)),
      drop: dropped(before.attributes, own.attributes),
      compute: Object.fromEntries(computes.map(({ name, compute }) => [name, COMPUTES[compute]])),
    };
    return [[own.name, steps]];
  });
  return { relvars: Object.fromEntries(relvars), drop: dropped(old.relvars, next.relvars) };
}

/** The same migration in memory. It gives nothing if a tuple is refused or merges. */
function migrated(model, old, next) {
  const isNumeric = (type) => type < 2 * REQUIRED.length && type % REQUIRED.length >= 3;
  const contents = next.relvars.map((own) => {
    const before = partnerIn(old.relvars, own);
    const rows = Array.from(before ? model.get(before.name) : [], (tuple) =>
      own.attributes.flatMap((each) => {
        if (each.compute in COMPUTES) return [[each.name, COMPUTES[each.compute](tuple)]];
        const source = partnerIn(before.attributes, each);
        if (!source) return [];
        const byValue = isNumeric(source.type) && isNumeric(each.type);
        return [[each.name, `${byValue ? tuple.get(source.name) : tuple.toJSON()[source.name]}`]];
      }),
    );
    return [own.name, rows];
  });
  const db = databaseOf(next);
  try {
    db.assign(Object.fromEntries(contents));
  } catch (error) {
    if (error instanceof RefusalError) return undefined;
    throw error;
  }
  return contents.every(([name, rows]) => db.get(name).size === rows.length) ? db : undefined;
}

function codesOf(change) {
  try {
    change();
  } catch (error) {
    return error.issues.map(({ code }) => code).sort();
  }
}

onEachEngine(
  (fresh, engine) => {
    test('random migrations and changes agree with a model in memory', {
      timeout: 600_000,
    }, async () => {
      const outcomes = new Map();
      const count = (outcome) => outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
      const property = fc.asyncProperty(
        fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true })),
        async (stream) => {
          const below = (limit) => stream.next().value % limit;
          const { pick, edited } = editsBy(below);
          const kysely = await fresh();
          if (engine === 'SQLite') await execute(kysely, 'PRAGMA synchronous = OFF');
          let design = edited({ relvars: [], links: [] }, 12);
          let model = databaseOf(design);
          let store = await createStore(kysely, model);
          for (let round = 0; round < 12 && design.relvars.length > 0; round++) {
            for (let left = 5; left > 0; left--) {
              const { name, attributes } = pick(design.relvars);
              const old = pick([...model.get(name)]);
              const row = Object.fromEntries(attributes.map((each) => [each.name, pick(TEXTS)]));
              const [call, input] = old && !below(5) ? ['delete', old] : ['add', row];
              const error = await failureOf(store.get(name)[call](input));
              expect(error?.issues?.map(({ code }) => code).sort() ?? error).toEqual(
                codesOf(() => model.get(name)[call](input)),
              );
            }
            const next = edited(design, 1 + below(4));
            const steps = stepsFor(design, next);
            const expected = migrated(model, design, next);
            const place = JSON.stringify({ design, next, model });
            const { issues } = await store.planMigration(databaseOf(next), steps);
            expect(issues.length > 0, `${issues[0]?.message} ${place}`).toBe(!expected);
            count(issues[0]?.code ?? 'done');
            if (expected) {
              store = await store.migrate(databaseOf(next), steps);
              [model, design] = [expected, next];
            } else {
              expect((await failureOf(store.migrate(databaseOf(next), steps))).issues).toEqual(
                issues.slice(0, 100),
              );
            }
            if (below(2)) store = await openStore(kysely, { packs: [types], evaluate: trusted });
            expect(await contentsOf(store), place).toEqual(
              Object.fromEntries(Array.from(model, ([name, each]) => [name, asSet(each)])),
            );
            expect(await store.verify(), place).toEqual([]);
          }
        },
      );
      await fc.assert(property, { seed: Number(process.env.RELVAR_SEED ?? 20), numRuns: 12 });
      expect([...outcomes.keys()].sort()).toEqual([
        'done',
        'duplicate_key',
        'failed_check',
        'invalid_value',
        'missing_attribute',
        'missing_reference',
        'repeated_row',
      ]);
      expect(outcomes.get('done')).toBeGreaterThan(60);
    });
  },
  ['SQLite', 'PostgreSQL'],
);
