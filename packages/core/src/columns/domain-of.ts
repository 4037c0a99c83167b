import type { Attribute } from '../attributes/attribute.js';
import { Domain } from '../attributes/domain.js';
import type { Numerals } from '../attributes/numerals.js';
import {
  type Kind,
  type Predicate,
  requiredType,
  traitsOf,
  type Written,
} from '../attributes/type.js';
import type { Cell } from '../storage/cell.js';

/** What an attribute's type and serializer together say of its values. */
export interface AttributeDomain {
  /** Whether `''` is a gap. The kinds and the order speak of the other values. */
  readonly optional: boolean;
  /** Its type without the gap. */
  readonly required: Predicate;
  /** Whether the attribute has a serializer other than its type's. */
  readonly custom: boolean;
  /** The kind of its values, if that is known. With no serializer at all, they are text. */
  readonly kind: Kind | undefined;
  /** The kind of text that it takes. Only a serializer of the attribute's own makes the two differ. */
  readonly textKind: Kind | undefined;
  /** The type's own order of values, if it has one that applies. */
  readonly compare: ((a: unknown, b: unknown) => number) | undefined;
  /** Whether values are known to order as their kind does: by size, by time or by code point. */
  readonly natural: boolean;
  /** The plain numbers that are surely values as they stand, if its type says so. */
  readonly numerals?: Numerals;
  /** The cell for some input. A refusal is a thrown `TypeError`. */
  read(input: unknown): Cell;
  /** A cell as `toJSON()` shows it. */
  write(cell: Cell): Written;
}

export function domainOf(attribute: Attribute): AttributeDomain {
  const domain = new Domain(attribute);
  const { traits, custom } = domain;
  const own = traits.kind ?? (traits.read || traits.parse ? undefined : 'text');
  // A serializer that a pack's type carries makes that type's values.
  const maker = custom ? traitsOf(attribute.serialize!.read) : traits;
  const kind = custom ? maker?.kind : own;
  return {
    optional: domain.optional,
    required: requiredType(attribute.type),
    custom,
    kind,
    textKind: kind ?? traits.kind,
    compare: maker?.compare,
    natural: kind !== undefined && (maker?.natural === true || !maker?.compare),
    numerals: domain.numerals,
    read: (input) => domain.read(typeof input === 'string' ? input : domain.textOf(input)),
    write: (cell) => domain.write(cell),
  };
}
