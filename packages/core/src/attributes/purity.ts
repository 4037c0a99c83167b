import { isObject } from '../values/guards.js';
import { type Isolated, identityOf, isolationOf } from './type.js';

const WRAPPERS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];

/**
 * Whether a function may be called once for each different input. That is so unless it is, or is
 * made of, a function that was written by hand and runs in this process. The sandboxed functions
 * that it is made of go into `isolated`.
 */
export function isPure(part: unknown, isolated: Isolated[]): boolean {
  if (isObject(part)) return Object.values(part).every((each) => isPure(each, isolated));
  if (typeof part !== 'function' || WRAPPERS.includes(part)) return true;
  const [isolation, identity] = [isolationOf(part), identityOf(part)];
  if (isolation) isolated.push(isolation);
  return identity ? isPure(identity, isolated) : isolation !== undefined;
}
