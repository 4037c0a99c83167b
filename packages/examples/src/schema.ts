import Relvar, { Database, isFixnum } from 'relvar';

export function isIataCode(text: string): boolean {
  if (/^[A-Z0-9]{3}$/.test(text)) return true;
  throw new TypeError(`${text} is no code of three letters or digits`);
}

function isAirportCode(text: string): boolean {
  if (/^[A-Z0-9]{3,4}$/.test(text)) return true;
  throw new TypeError(`${text} is no airport code`);
}

export const airports = new Relvar(
  [
    { name: 'IATA', type: isAirportCode },
    { name: 'NAME', type: String },
    { name: 'CITY', type: String },
    { name: 'STATE', type: (text) => /^[A-Z]{2}$/.test(text) },
    { name: 'COUNTRY', type: String, default: 'USA' },
    { name: 'LATITUDE', type: isFixnum(8, { min: -90, max: 90 }) },
    { name: 'LONGITUDE', type: isFixnum(8, { min: -180, max: 180 }) },
  ],
  { keys: [['IATA']] },
);

export const routes = new Relvar(
  [
    { name: 'ORIGIN', type: isAirportCode },
    { name: 'DESTINATION', type: isAirportCode },
    { name: 'COUNT', type: Number },
  ],
  {
    keys: [['ORIGIN', 'DESTINATION']],
    checks: { goesSomewhere: (route) => route.get('origin') !== route.get('destination') },
  },
);

export const db = new Database(
  { airports, routes },
  {
    foreignKeys: [
      { from: 'routes', attributes: ['ORIGIN'], to: 'airports', references: ['IATA'] },
      { from: 'routes', attributes: ['DESTINATION'], to: 'airports', references: ['IATA'] },
    ],
  },
);
