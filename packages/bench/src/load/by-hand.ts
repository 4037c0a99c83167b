import { DATE, decimal, INTEGER, type Parser } from './peers.js';
import { orders, parts, type Shape, visits, zipCodes } from './shapes.js';

const [TENTHS, CENTS, MILLIONTHS] = [decimal(1), decimal(2), decimal(6)];

function refuse(text: unknown): never {
  throw new TypeError(`${text} is refused`);
}

const text = (given?: string): string => (typeof given === 'string' ? given : refuse(given));
const like = (pattern: RegExp, given?: string): string =>
  pattern.test(text(given)) ? given! : refuse(given);
const boolean = (given?: string): boolean =>
  given === 'true' || (given !== 'false' && refuse(given));

/** What someone would write for each shape with no library. */
export const BY_HAND = new Map<Shape, Parser>([
  [
    parts,
    ({ PNO, PNAME, COLOR, WEIGHT, CITY }) => ({
      PNO: like(/^P\d+$/, PNO),
      PNAME: text(PNAME),
      COLOR: COLOR === 'Red' || COLOR === 'Green' || COLOR === 'Blue' ? COLOR : refuse(COLOR),
      WEIGHT: Number(like(TENTHS, WEIGHT)),
      CITY: text(CITY),
    }),
  ],
  [
    orders,
    (row) => ({
      ID: Number(like(INTEGER, row.ID)),
      CUSTOMER: Number(like(INTEGER, row.CUSTOMER)),
      DUE: like(DATE, row.DUE),
      PRICE: Number(like(CENTS, row.PRICE)),
      PAID: boolean(row.PAID),
    }),
  ],
  [
    zipCodes,
    (row) => ({
      YEAR: Number(like(INTEGER, row.YEAR)),
      ZIP: like(/^\d{5}$/, row.ZIP),
      CITY: text(row.CITY),
      STATE: like(/^[A-Z]{2}$/, row.STATE),
      LATITUDE: Number(like(MILLIONTHS, row.LATITUDE)),
    }),
  ],
  [
    visits,
    (row) => ({
      DAY: like(DATE, row.DAY),
      USER: like(/^u\d+$/, row.USER),
      PAGE: text(row.PAGE),
      SECONDS: Number(like(INTEGER, row.SECONDS)),
      MOBILE: boolean(row.MOBILE),
    }),
  ],
]);
