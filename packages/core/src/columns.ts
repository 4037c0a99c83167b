export { type Cell, open as openCell, type SealedObject, sameCell } from './cell.js';
export { buildRelation } from './columns/build-relation.js';
export { type AttributeDomain, domainOf } from './columns/domain-of.js';
export { Judge, type Judged } from './columns/judge.js';
export { Loader } from './columns/loader.js';
export { type Column, type Columns, cellIn, readColumns } from './columns/read-columns.js';
export { printable, show, showName } from './display.js';
export { sameDomain } from './domain.js';
export type {
  InputValue,
  KnownName,
  Matching,
  PartialInput,
  TupleInput,
  TuplesInput,
  ValuesOf,
} from './inference.js';
export { MAX_ISSUES } from './refusal.js';
export { hashCell } from './storage/hash.js';
export { expectProperties, unknownName } from './unknown-name.js';
export { reasonOf } from './verdict.js';
