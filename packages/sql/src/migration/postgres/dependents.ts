import { quote } from '../../engines/engine.js';
import type { Table } from '../../table.js';
import type { Session } from '../../transactions/session.js';
import type { Alteration, TableAlteration } from '../alteration.js';
import { columnInWords, keyInWords, tableInWords } from '../dependents.js';
import { dependentsOf, type Trigger, triggerInWords, triggersIn } from './catalog.js';

/** The positions of the attributes that stay, but in a column of another type. */
export const retypedIn = ({ passage, table, old }: TableAlteration): number[] =>
  table.all.filter((at) => {
    const form = old?.forms[passage.sources[at] ?? -1];
    return form && table.engine.types[form] !== table.engine.types[table.forms[at]!];
  });

/** PostgreSQL does not look into the body of a function, so the words of that must tell. */
function mentions({ source }: Trigger, name: string): boolean {
  const bare = source.replace(/"(?:[^"]|"")*"/g, ' ').toLowerCase();
  return source.includes(quote(name)) || bare.split(/[^\p{L}\p{N}_$]+/u).includes(name);
}

function brokenTriggers(
  triggers: readonly Trigger[],
  old: Table,
  goes: boolean,
  columns: string[],
) {
  return triggers.flatMap((trigger) => {
    const namesTable = mentions(trigger, old.layout.table);
    const isConcerned = namesTable || trigger.table === old.layout.table;
    return [
      ...(goes && namesTable ? [tableInWords(old)] : []),
      ...columns.flatMap((name) =>
        isConcerned && mentions(trigger, name) ? columnInWords(old, name) : [],
      ),
    ].map(
      (what) =>
        `the function of ${triggerInWords(trigger)} names ${what}, which is renamed or dropped`,
    );
  });
}

export async function dependents(session: Session, alteration: Alteration): Promise<string[]> {
  const triggers = await triggersIn(session);
  const keysOf = (old: Table) =>
    alteration.usersKeys.filter(({ child }) => child === old.layout.table);
  const found: string[] = [];
  for (const old of alteration.droppedTables.keys()) {
    const users = [
      ...(await dependentsOf(session, old)).map(({ words }) => words),
      ...keysOf(old).map(keyInWords),
    ];
    found.push(...users.map((words) => `${words} uses ${tableInWords(old)}, which is dropped`));
    found.push(...brokenTriggers(triggers, old, true, []));
  }
  for (const each of alteration.tables) {
    const { passage, table, old, droppedColumns, columnNames } = each;
    if (!old) continue;
    const renamed = columnNames.flatMap(([before, after]) => (before === after ? [] : before));
    const isRenamed = old.layout.table !== table.layout.table;
    found.push(...brokenTriggers(triggers, old, isRenamed, [...droppedColumns, ...renamed]));
    const retyped = retypedIn(each).map((at) => old.layout.columns[passage.sources[at]!]!.name);
    if (droppedColumns.length === 0 && retyped.length === 0) continue;
    const ofKeys = keysOf(old).flatMap((key) =>
      key.from.map((column) => ({ words: keyInWords(key), column, followsType: true })),
    );
    for (const { words, column = '', followsType } of [
      ...(await dependentsOf(session, old)),
      ...ofKeys,
    ]) {
      const uses = `${words} uses ${columnInWords(old, column)}`;
      if (droppedColumns.includes(column)) found.push(`${uses}, which is dropped`);
      else if (retyped.includes(column) && !followsType)
        found.push(`${uses}, which gets another type`);
    }
  }
  return found;
}
