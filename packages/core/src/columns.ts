export { sameDomain } from './attributes/domain.js';
export { failureOf, reasonOf } from './attributes/verdict.js';
export { issuesOfConstraint } from './changes/constraint.js';
export { buildRelation } from './columns/build-relation.js';
export { type AttributeDomain, domainOf } from './columns/domain-of.js';
export { extendHeading } from './columns/extend-heading.js';
export { Judge, type Judged } from './columns/judge.js';
export { Loader } from './columns/loader.js';
export { type Columns, readColumns } from './columns/read-columns.js';
export { writerOf } from './columns/writer-of.js';
export { printable, show, showName } from './messages/display.js';
export { MAX_ISSUES } from './messages/refusal.js';
export { expectProperties, unknownName } from './messages/unknown-name.js';
export { type Cell, open as openCell, type SealedObject, sameCell } from './storage/cell.js';
export { type Column, cellIn } from './storage/column.js';
export { hashCell } from './storage/hash.js';
export type {
  InputValue,
  KnownName,
  Matching,
  PartialInput,
  TupleInput,
  TuplesInput,
  ValuesOf,
} from './tuples/inference.js';
export type { JsonOf } from './tuples/json.js';
