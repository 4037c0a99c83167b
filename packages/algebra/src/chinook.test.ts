import { isFixnum, isInteger } from '@relvar/types';
import Sqlite from 'libsql';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasChinook, loadChinook } from './chinook.testing.js';
import { avg, count, from, max, min, sum } from './index.js';

const QUERIES = [
  [
    ({ Track }) =>
      Track.where({ Milliseconds: { gt: 600_000 }, UnitPrice: 0.99 }).project(['TrackId']),
    'SELECT TrackId FROM Track WHERE Milliseconds > 600000 AND UnitPrice = 0.99',
  ],
  [
    ({ Artist }) => Artist.where({ $or: [{ Name: { gte: 'V' } }, { ArtistId: { in: [1, 2] } }] }),
    "SELECT * FROM Artist WHERE Name >= 'V' OR ArtistId IN (1, 2)",
  ],
  [
    ({ Invoice }) =>
      Invoice.where({ InvoiceDate: { lt: '2021-03-01T00:00' } }).project(['BillingCountry']),
    "SELECT DISTINCT BillingCountry FROM Invoice WHERE InvoiceDate < '2021-03-01'",
  ],
  [({ Album, Artist }) => Album.join(Artist), 'SELECT * FROM Album NATURAL JOIN Artist'],
  [
    ({ Artist, Album }) => Artist.notMatching(Album),
    'SELECT * FROM Artist WHERE ArtistId NOT IN (SELECT ArtistId FROM Album)',
  ],
  [
    ({ Track, InvoiceLine }) => Track.matching(InvoiceLine).project(['TrackId']),
    'SELECT DISTINCT TrackId FROM InvoiceLine',
  ],
  [
    ({ Artist, Album }) => Artist.leftJoin(Album.summarize(['ArtistId'], { N: count() }), { N: 0 }),
    'SELECT ArtistId, Name, count(AlbumId) FROM Artist NATURAL LEFT JOIN Album GROUP BY 1',
  ],
  [
    ({ Invoice }) =>
      Invoice.summarize(['BillingCountry'], {
        T: sum('Total'),
        A: min('Total'),
        B: max('InvoiceDate'),
      }),
    'SELECT BillingCountry, round(sum(Total), 2), min(Total), max(InvoiceDate) FROM Invoice GROUP BY 1',
  ],
  [
    ({ Track }) => Track.summarize(['GenreId'], { A: avg('Milliseconds'), B: sum('Bytes') }),
    'SELECT GenreId, avg(Milliseconds), sum(Bytes) FROM Track GROUP BY 1',
  ],
  [
    ({ InvoiceLine, Track, Genre }) =>
      InvoiceLine.join(Track.allBut(['Name']))
        .join(Genre)
        .summarize(['Name'], { T: sum('UnitPrice') })
        .where({ T: { gt: 50 } }),
    'SELECT Genre.Name, round(sum(Track.UnitPrice), 2) AS T FROM InvoiceLine NATURAL JOIN Track JOIN Genre USING (GenreId) GROUP BY 1 HAVING T > 50',
  ],
  [
    ({ Customer, Employee }) => Customer.project(['City']).union(Employee.project(['City'])),
    'SELECT City FROM Customer UNION SELECT City FROM Employee',
  ],
  [
    ({ Customer, Employee }) => Customer.project(['City']).intersect(Employee.project(['City'])),
    'SELECT City FROM Customer INTERSECT SELECT City FROM Employee',
  ],
  [
    ({ Track, Artist }) => Track.project(['Name']).minus(Artist.project(['Name'])),
    'SELECT Name FROM Track EXCEPT SELECT Name FROM Artist',
  ],
  [
    ({ Genre, MediaType }) => Genre.times(MediaType.rename({ Name: 'Medium' })),
    'SELECT * FROM Genre, MediaType',
  ],
  [
    ({ PlaylistTrack, Track }) =>
      PlaylistTrack.divide(Track.where({ AlbumId: 1 }).project(['TrackId'])),
    'SELECT PlaylistId FROM PlaylistTrack NATURAL JOIN Track WHERE AlbumId = 1 GROUP BY 1 HAVING count(*) = (SELECT count(*) FROM Track WHERE AlbumId = 1)',
  ],
  [
    ({ Employee }) =>
      Employee.where({ ReportsTo: { ne: '' } })
        .extend({ name: 'Boss', type: isInteger() }, (each) => each.get('ReportsTo'))
        .project(['EmployeeId', 'Boss'])
        .closure(),
    "WITH RECURSIVE up(a, b) AS (SELECT EmployeeId, ReportsTo FROM Employee UNION SELECT a, ReportsTo FROM up JOIN Employee ON EmployeeId = b) SELECT * FROM up WHERE b <> ''",
  ],
  [
    ({ InvoiceLine }) =>
      InvoiceLine.extend(
        { name: 'P', type: isFixnum(2) },
        (line) => line.get('UnitPrice') * line.get('Quantity'),
      ).summarize(['InvoiceId'], { Total: sum('P') }),
    'SELECT InvoiceId, Total FROM Invoice',
  ],
  [
    ({ Album }) =>
      Album.group(['AlbumId', 'Title'], 'G')
        .where((each) => each.get('G').size > 5)
        .project(['ArtistId']),
    'SELECT ArtistId FROM Album GROUP BY 1 HAVING count(*) > 5',
  ],
];

describe.skipIf(!hasChinook)('Chinook', () => {
  const sqlite = new Sqlite(':memory:');
  const tables = {};

  beforeAll(async () => {
    for (const [name, relvar] of await loadChinook()) {
      const names = Array.from(relvar.heading, (attribute) => attribute.name);
      sqlite.exec(`CREATE TABLE ${name} (${names})`);
      const insert = sqlite.prepare(`INSERT INTO ${name} VALUES (${names.map(() => '?')})`);
      for (const tuple of relvar) insert.run([...tuple.values()]);
      tables[name] = from(relvar);
    }
  });

  test.each(QUERIES.map(([query, sql]) => [sql, query]))(
    'agrees with SQLite on %s',
    (sql, query) => {
      const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
      const expected = sorted(sqlite.prepare(sql).raw().all());
      expect(expected).not.toEqual([]);
      expect(sorted(Array.from(query(tables), (tuple) => [...tuple.values()]))).toEqual(expected);
    },
  );

  test('the invoices come to exactly 2328.60', () => {
    expect(
      tables.Invoice.summarize([], { T: sum('Total') })
        .toRelation()
        .toJSON(),
    ).toEqual([{ T: '2328.60' }]);
  });
});
