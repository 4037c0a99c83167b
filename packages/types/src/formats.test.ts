import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isDate, isEmail, isIp, isTimestamp, isUri, isUuid } from './index.js';
import { expectRefused, expectValues, traitsOf } from './traits.testing.js';

const data = new URL('../../../../shared/data/', import.meta.url);

describe.skipIf(!existsSync(data))('the JSON Schema Test Suite', () => {
  test.each([
    ['date', isDate()],
    ['date-time', isTimestamp()],
    ['email', isEmail()],
    ['ipv4', isIp({ version: 4 })],
    ['ipv6', isIp({ version: 6 })],
    ['uri', isUri()],
    ['uuid', isUuid()],
  ])('every string case of %s passes', (format, type) => {
    const cases = JSON.parse(readFileSync(new URL(`formats/${format}.json`, data), 'utf8'))
      .flatMap(({ tests }) => tests)
      .filter((each) => typeof each.data === 'string');
    expect(cases.length).toBeGreaterThan(20);
    for (const { data: text, valid } of cases) {
      if (valid) expectValues(type, [[text, traitsOf(type).read(text)]]);
      else expectRefused(type, /is not|has no/, text);
    }
  });
});

test('isUuid gives lower case', () => {
  expectValues(isUuid(), [
    ['ABCDEF01-0000-4000-8000-00000000000F', 'abcdef01-0000-4000-8000-00000000000f'],
  ]);
  expectRefused(isUuid(), 'is not a UUID', 'abcdef0100004000800000000000000f');
  expect(() => isUuid({ version: 4 })).toThrow(TypeError);
});

test('isEmail changes the case of the domain alone', () => {
  expectValues(isEmail(), [
    ['Ann.Lee+x@Example.ORG', 'Ann.Lee+x@example.org'],
    ['a@[ipv6:0::1]', 'a@[IPv6:::1]'],
    ['"a\\"b"@c'],
  ]);
  expectRefused(isEmail(), 'it has no @', 'ann');
  expectRefused(
    isEmail(),
    'before the @',
    `${'a'.repeat(65)}@b.c`,
    'é@b.c',
    'a(b)@c',
    'a,b@c',
    'a@b@c',
  );
  expectRefused(isEmail(), 'its domain', 'a@-b.c', 'a@b..c', 'a@b.c.', 'a@b.c\n', 'a@[IPv6:1]');
  expectRefused(isEmail(), 'over 254', `a@${'b.'.repeat(130)}c`);
});

test('isUri changes only case that has no meaning', () => {
  expectValues(isUri(), [
    ['HTTP://User@Example.ORG:80/A/../%2fb?Q#F', 'http://User@example.org:80/A/../%2Fb?Q#F'],
    ['file:///etc'],
    ['x://[v1.a:b]/'],
    ['a:'],
  ]);
  expectRefused(isUri(), '" " must be percent-encoded', 'http://a/b c');
  expectRefused(isUri(), 'a scheme', 'example.org');
  expectRefused(isUri(), 'host or port', 'http://a@b@c/', 'http://[::1/', 'http://[1]/');
  expectRefused(isUri(), 'second #', 'a:b#c#d');
});

test('isIp gives the form of RFC 5952', () => {
  expectValues(isIp(), [
    ['10.0.0.1'],
    ['2001:0DB8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
    ['1::3:4:5:6:7:8', '1:0:3:4:5:6:7:8'],
    ['0::0', '::'],
    ['::FFFF:a00:1', '::ffff:10.0.0.1'],
  ]);
  expectRefused(
    isIp(),
    'is not an IP address',
    '010.0.0.1',
    '1.2.3.4::',
    '1:2:3:4:5:6:7:8::',
    ':::',
  );
  expect(() => isIp({ version: 5 })).toThrow('version must be 4 or 6');
});

test('isIp compresses as the URL standard does', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('0', '0', '0', '1', '10', 'AB00'), { minLength: 8, maxLength: 8 }),
      (groups) => {
        expect(`[${traitsOf(isIp()).read(groups.join(':'))}]`).toBe(
          new URL(`http://[${groups.join(':')}]`).host,
        );
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});
