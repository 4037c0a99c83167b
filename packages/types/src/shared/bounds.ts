import type { refuse } from './refuse.js';

/** Inclusive limits on a length. */
export interface Lengths {
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** Makes the step that passes on a value within the limits, and refuses its text otherwise. */
export function bounded<Value>(
  this: { refuse: typeof refuse },
  min: Value | undefined,
  max: Value | undefined,
  compare: (a: NoInfer<Value>, b: NoInfer<Value>) => number,
): (value: Value, text: string) => Value {
  if (min !== undefined && max !== undefined && compare(min, max) > 0) {
    throw TypeError('min is above max');
  }
  if (min === undefined && max === undefined) return (value) => value;
  return (value, text) => {
    if (min !== undefined && compare(value, min) < 0)
      this.refuse(text, `is below the minimum ${min}`);
    if (max !== undefined && compare(value, max) > 0)
      this.refuse(text, `is above the maximum ${max}`);
    return value;
  };
}

/** Makes the step that refuses a text whose length, in some unit, is outside the limits. */
export function sized(
  this: { refuse: typeof refuse },
  { minLength = 0, maxLength = Number.MAX_SAFE_INTEGER }: Lengths,
  unit: string,
): (length: number, text: string) => void {
  if (![minLength, maxLength].every((limit) => Number.isInteger(limit) && limit >= 0)) {
    throw TypeError('minLength and maxLength must be whole numbers from 0');
  }
  if (minLength > maxLength) throw TypeError('minLength is above maxLength');
  return (length, text) => {
    if (length >= minLength && length <= maxLength) return;
    const limit = length < minLength ? `minimum is ${minLength}` : `maximum is ${maxLength}`;
    this.refuse(text, `has ${length} ${unit}${length === 1 ? '' : 's'}; the ${limit}`);
  };
}
