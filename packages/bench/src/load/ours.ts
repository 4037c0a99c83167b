import Relvar, {
  isBoolean,
  isDate,
  isEnum,
  isFixnum,
  isFloat,
  isInteger,
  isOptional,
  isText,
  type Predicate,
} from 'relvar';
import type { Field, Shape } from './shapes.js';

function typeOf(field: Field): Predicate {
  if (field.optional) return isOptional(typeOf({ ...field, optional: false }));
  switch (field.kind) {
    case 'text':
      return String;
    case 'integer':
      return isInteger();
    case 'float':
      return isFloat();
    case 'pattern':
      return isText({ pattern: field.pattern });
    case 'date':
      return isDate();
    case 'boolean':
      return isBoolean();
    case 'code':
      return (text) => field.pattern.test(text);
    case 'choice':
      return isEnum(field.values);
    case 'decimal':
      return isFixnum(field.places);
  }
}

export function relvarFor({ fields, key }: Shape): Relvar {
  const attributes = Object.entries(fields).map(([name, field]) => ({ name, type: typeOf(field) }));
  return new Relvar(attributes, { keys: key && [key] });
}
