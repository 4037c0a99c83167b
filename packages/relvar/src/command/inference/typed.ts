import type { Predicate } from '@relvar/core';
import type { Cell } from '@relvar/core/columns';

/** A type for some texts, and what it makes of them. */
export interface Typed {
  readonly type: Predicate;
  readonly kind: 'text' | 'integer' | 'fraction' | 'boolean' | 'date' | 'time' | 'nested';
  /** As the summary names it. */
  readonly label: string;
  /** One for each text, and `===` where the values are equal. A gap is `''`. */
  readonly values: readonly Cell[];
  /** Whether the texts are plain numbers with as many places each, so that no two have one value. */
  readonly isUniform?: boolean;
}

export const asText = (values: readonly string[]): Typed => ({
  type: String,
  kind: 'text',
  label: 'text',
  values,
});

export const isNumeric = ({ kind }: Typed): boolean => kind === 'integer' || kind === 'fraction';
