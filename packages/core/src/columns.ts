export type { Cell, SealedObject } from './cell.js';
export { addColumns, buildRelation, type Columns, readColumn } from './column-access.js';
