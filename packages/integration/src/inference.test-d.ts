import { toDictionary } from '@relvar/dictionary';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import Relvar, {
  type Attribute,
  Database,
  defineType,
  isFixnum,
  type Relation,
  serializeFixnum,
  type Tuple,
} from 'relvar';
import { expectTypeOf, test } from 'vitest';

const parts = new Relvar(
  [
    { name: 'PNO', type: (text) => /^P\d+$/i.test(text) },
    { name: 'PNAME', type: String },
    { name: 'COLOR', type: (text) => ['Red', 'Green'].includes(text), default: 'Green' },
    { name: 'WEIGHT', type: isFixnum(1), serialize: serializeFixnum(1) },
  ],
  { keys: [['PNO']], checks: { heavy: (part) => part.get('weight') > 0 } },
);
const part = parts.get({ pno: 'P1' })!;

test('infers values from a literal heading, in any case', () => {
  expectTypeOf(part.get('weight')).toEqualTypeOf<number>();
  expectTypeOf(part.get('PNO')).toEqualTypeOf<string>();
  expectTypeOf(part.get('Color')).toEqualTypeOf<string>();
  for (const each of parts) expectTypeOf(each.get('WEIGHT')).toEqualTypeOf<number>();
  for (const each of parts.snapshot().body)
    expectTypeOf(each.get('WEIGHT')).toEqualTypeOf<number>();
  expectTypeOf(part.get('x' as string)).toEqualTypeOf<string | number | undefined>();
  expectTypeOf(part.get('PNO' as 'PNO' | 'weight')).toEqualTypeOf<string | number>();
  expectTypeOf(new Map(part).get('PNO')).toEqualTypeOf<string | number | undefined>();
});

test('infers from wrappers, serializers, pack types and type guards', () => {
  const isList = defineType({
    pack: 'p',
    name: 'list',
    version: 1,
    create: () => ({
      parse: (text: string) => text.split(','),
      write: (list: string[]) => list.join(),
    }),
  });
  const isCode = defineType({
    pack: 'p',
    name: 'code',
    version: 1,
    create: (length: 2 | 3) => ({ validate: (text: string) => text.length === length }),
  });
  const [tuple] = new Relvar([
    { name: 'n', type: Number },
    { name: 'b', type: Boolean },
    { name: 'big', type: BigInt },
    { name: 'at', type: Date },
    { name: 'list', type: isList() },
    { name: 'code', type: isCode(2) },
    { name: 'straße', type: (text): text is 'a' | 'b' => text === 'a' || text === 'b' },
    {
      name: 'size',
      type: String,
      serialize: { read: (text) => text.length, write: (size: number) => 'x'.repeat(size) },
    },
  ]);
  expectTypeOf(tuple.get('n')).toEqualTypeOf<number>();
  expectTypeOf(tuple.get('b')).toEqualTypeOf<boolean>();
  expectTypeOf(tuple.get('big')).toEqualTypeOf<bigint>();
  expectTypeOf(tuple.get('at')).toEqualTypeOf<Date>();
  expectTypeOf(tuple.get('list')).toEqualTypeOf<string[]>();
  expectTypeOf(tuple.get('code')).toEqualTypeOf<string>();
  expectTypeOf(tuple.get('STRASSE')).toEqualTypeOf<'a' | 'b'>();
  expectTypeOf(tuple.get('size')).toEqualTypeOf<number>();
  // @ts-expect-error the factory keeps the parameters of create
  isCode(4);
});

test('accepts every form of input', () => {
  parts.add({ PNO: 'P5', PNAME: 'Cam', WEIGHT: '12.5' });
  parts.add({ pno: 'P5', Pname: 'Cam', weight: 12.5, color: 'Red' });
  parts.add(
    new Map<string, unknown>([
      ['pno', 'P3'],
      ['Weight', 17],
    ]),
  );
  parts.add([
    ['pno', 'P3'],
    ['Weight', 17],
  ]);
  parts.add(Object.entries({ pno: 'P3' }));
  parts.add(part);
  parts.add({} as Record<string, string>);
  parts.add(JSON.parse('{}'));
  parts.add(part.toJSON());
  parts.addAll([
    { PNO: 'P5', PNAME: 'Cam', WEIGHT: 1 },
    { PNO: 'P6', PNAME: 'Cog', WEIGHT: '2', COLOR: 'Red' },
  ]);
  parts.addAll([
    { PNO: 'P5', PNAME: 'Cam', WEIGHT: 1 },
    { pno: 'P6', pname: 'Cog', weight: '2' },
  ]);
  parts.addAll([
    new Map<string, unknown>([
      ['pno', 'P3'],
      ['Weight', 17],
    ]),
    { PNO: 'P5', PNAME: 'Cam', WEIGHT: 1 },
  ]);
  parts.addAll([] as Record<string, unknown>[]);
  parts.addAll([]);
  parts.addAll([
    [
      ['pno', 'P3'],
      ['Weight', 17],
    ],
  ]);
  parts.addAll([] as Map<string, string>[]);
  parts.addAll(parts.snapshot());
  parts.update({ pno: 'P1' }, { weight: 2 });
  parts.delete(part);
  new Relvar([{ name: 'at', type: Date }]).add({ at: new Date() });
  new Relvar([]).add({});
  expectTypeOf(parts.add(part)).toEqualTypeOf<typeof parts>();
});

test('refuses what is wrong', () => {
  // @ts-expect-error misspelt
  part.get('wieght');
  // @ts-expect-error a tuple has no mutators
  part.set('PNO', 'P2');
  // @ts-expect-error WEIGHT is missing
  parts.add({ PNO: 'P5', PNAME: 'Cam' });
  // @ts-expect-error WEIGHT is missing
  parts.addAll([{ PNO: 'P5', PNAME: 'Cam' }]);
  // @ts-expect-error WEIGHT is missing from the second
  parts.addAll([
    { PNO: 'P5', PNAME: 'Cam', WEIGHT: 1 },
    { PNO: 'P6', PNAME: 'Cog' },
  ]);
  // @ts-expect-error unknown
  parts.add({ PNO: 'P5', PNAME: 'Cam', WEIGHT: 1, CITY: 'Oslo' });
  // @ts-expect-error null
  parts.add({ PNO: 'P5', PNAME: 'Cam', WEIGHT: null });
  // @ts-expect-error an object for a number
  parts.add({ PNO: 'P5', PNAME: 'Cam', WEIGHT: {} });
  // @ts-expect-error no tuple at all
  parts.add('P5');
  // @ts-expect-error misspelt
  parts.update({ PNO: 'P1' }, { WIEGHT: 1 });
  // @ts-expect-error misspelt
  parts.get({ PN0: 'P1' });
  // @ts-expect-error misspelt in a check
  new Relvar([{ name: 'A', type: Number }], { checks: { c: (tuple) => tuple.get('B') } });
  // @ts-expect-error half a serializer
  new Relvar([{ name: 'A', type: String, serialize: { read: Number } }]);
});

test('degrades to string and unknown for a heading known only at run time', () => {
  const loose = new Relvar([] as Attribute[]);
  const [tuple] = loose.add({ anything: 1, goes: new Date() });
  expectTypeOf(tuple.get('anything')).toEqualTypeOf<unknown>();
  expectTypeOf([...tuple.keys()]).toEqualTypeOf<string[]>();
  const [named] = new Relvar(['a'].map((name) => ({ name, type: String })));
  expectTypeOf(named.get('b')).toEqualTypeOf<unknown>();
  const [parsed] = new Relvar(JSON.parse('[]'));
  expectTypeOf(parsed.get('b')).toEqualTypeOf<unknown>();
});

test('keeps the types through a heading', () => {
  const copy = new Relvar(parts.heading).assign(parts).add({ PNO: 'P5', PNAME: 'Cam', WEIGHT: 1 });
  expectTypeOf([...copy][0].get('weight')).toEqualTypeOf<number>();
  const [wider] = new Relvar([...parts.heading, { name: 'AT', type: Date }]);
  expectTypeOf(wider.get('at')).toEqualTypeOf<Date>();
  expectTypeOf(wider.get('pno')).toEqualTypeOf<string>();
  expectTypeOf(copy.heading.equals(parts.heading)).toEqualTypeOf<boolean>();
});

test('lets a typed thing stand for an untyped one', () => {
  const things: [Relvar, Relation, Relation, Tuple] = [parts, parts, parts.snapshot(), part];
  expectTypeOf(part).toExtend<ReadonlyMap<string, unknown>>();
  expectTypeOf(things[3].get('PNO')).toEqualTypeOf<unknown>();
  toDictionary({ parts, heading: parts.heading, empty: new Relvar([]) });
});

test('types a database', () => {
  const db = new Database({ parts });
  toDictionary(db);
  expectTypeOf(db.get('parts')).toEqualTypeOf<typeof parts>();
  expectTypeOf(db.transaction(() => 1 + 1)).toEqualTypeOf<number>();
  db.transaction(() => {
    throw new Error();
  });
  // @ts-expect-error unknown relvar
  db.get('prats');
  // @ts-expect-error unknown relvar
  new Database({ parts }, { foreignKeys: [{ from: 'prats', attributes: ['PNO'], to: 'parts' }] });
  // @ts-expect-error async
  db.transaction(async () => {});
});

test('is a Standard Schema', () => {
  const schema: StandardSchemaV1 & StandardJSONSchemaV1 = parts.heading;
  expectTypeOf(schema['~standard'].version).toEqualTypeOf<1>();
  expectTypeOf<StandardSchemaV1.InferOutput<typeof parts.heading>>().toEqualTypeOf<{
    PNO: string;
    PNAME: string;
    COLOR: string;
    WEIGHT: number;
  }>();
  expectTypeOf({ PNO: 'P1', PNAME: 'Nut', WEIGHT: '1' }).toExtend<
    StandardSchemaV1.InferInput<typeof parts.heading>
  >();
});
