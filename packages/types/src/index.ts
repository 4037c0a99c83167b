export { defineType } from './define-type.js';
export { isFixnum, serializeFixnum } from './fixnum.js';
export type { Behaviour, Definition, Kind, Type } from './type.js';
