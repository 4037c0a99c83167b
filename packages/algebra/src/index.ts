export { type Aggregate, avg, count, max, min, sum } from './aggregates/aggregate.js';
export { TABLE_DEE, TABLE_DUM } from './degree-zero.js';
export type { Condition, Operand, OutputOptions, ValuesIn } from './inference.js';
export { from, type Query } from './query.js';
