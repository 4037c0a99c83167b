export type { Cell, SealedObject } from './cell.js';
export { buildRelation } from './columns/build-relation.js';
export { type AttributeDomain, domainOf } from './columns/domain-of.js';
export { Loader } from './columns/loader.js';
export { type Column, type Columns, readColumns } from './columns/read-columns.js';
export { printable, show, showName } from './display.js';
export { sameDomain } from './domain.js';
export { expectProperties, unknownName } from './unknown-name.js';
