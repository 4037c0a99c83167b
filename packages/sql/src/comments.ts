import { type Engine, isUtf8, quote } from './engines/engine.js';
import type { Table } from './table.js';

/** An `E` literal means the same under every setting of PostgreSQL's. */
export const textLiteral = (text: string): string => `E'${text.replace(/['\\]/g, '$&$&')}'`;

/** `COMMENT` takes no parameter. A character that the database may not hold shows as its escape. */
function literal(engine: Engine, text: string): string {
  const unfit = isUtf8(engine) ? /[\0\p{Cs}]/gu : /[^\t\n\r -~]/g;
  return textLiteral(
    text.replace(unfit, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

/**
 * The statements that show a relvar's descriptions to other tools. SQLite has no comments. `earlier`
 * has the descriptions that are shown already: the relvar's, and then each attribute's.
 */
export function commentsOn(
  { engine, layout, name, template }: Table,
  earlier: readonly (string | undefined)[] = [],
): string[] {
  if (engine.name !== 'PostgreSQL') return [];
  const subjects = [
    `TABLE ${name}`,
    ...layout.columns.map((column) => `COLUMN ${name}.${quote(column.name)}`),
  ];
  return [template, ...template.heading].flatMap(({ description = '' }, at) =>
    description === (earlier[at] ?? '')
      ? []
      : `COMMENT ON ${subjects[at]} IS ${literal(engine, description)}`,
  );
}
