import { type Relation, Relvar } from '@relvar/core';

type Nullary = Relation<Record<never, never>, never>;

const ofDegreeZero = (tuples: object[]): Nullary => new Relvar([]).addAll(tuples).snapshot();

/** The relation with no attributes and one tuple: true, and the identity of join. */
export const TABLE_DEE: Nullary = /* @__PURE__ */ ofDegreeZero([{}]);

/** The relation with no attributes and no tuple: false. */
export const TABLE_DUM: Nullary = /* @__PURE__ */ ofDegreeZero([]);
