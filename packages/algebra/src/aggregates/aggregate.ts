/** What `summarize` computes for each group. */
export interface Aggregate<
  Op extends string = 'count' | 'sum' | 'min' | 'max' | 'avg',
  Name = string | undefined,
> {
  readonly aggregate: Op;
  readonly of: Name;
}

/** The number of tuples. */
export const count = (): Aggregate<'count', undefined> => ({ aggregate: 'count', of: undefined });

/** Exact, except for floats. It is 0 for no tuples, and an overflow throws. */
export const sum = <const Name extends string>(of: Name): Aggregate<'sum', Name> => ({
  aggregate: 'sum',
  of,
});

/** The least value by its type's order. It throws for no tuples. */
export const min = <const Name extends string>(of: Name): Aggregate<'min', Name> => ({
  aggregate: 'min',
  of,
});

/** The greatest value by its type's order. It throws for no tuples. */
export const max = <const Name extends string>(of: Name): Aggregate<'max', Name> => ({
  aggregate: 'max',
  of,
});

/** A `Number`, and so rounded: the sum divided by the count. It throws for no tuples. */
export const avg = <const Name extends string>(of: Name): Aggregate<'avg', Name> => ({
  aggregate: 'avg',
  of,
});
