import { onEachEngine } from '../../sql/src/engines.testing.js';

export {
  asSet,
  execute,
  failureOf,
  loadFixture,
  opened,
  tuplesOf,
} from '../../sql/src/engines.testing.js';
export { onEachEngine };

/** A `log` for Kysely, whose `queries` are the statements of the query compiler that it has seen. */
export function queryLog() {
  const queries = [];
  const log = ({ query }) => {
    if (query.sql.startsWith('WITH RECURSIVE\n')) queries.push(query);
  };
  return Object.assign(log, { queries });
}

/** Declares tests for SQLite and PostgreSQL, which is PGlite unless there is a server. */
export const onBothEngines = (declare) =>
  onEachEngine(declare, ['SQLite', process.env.RELVAR_POSTGRES_URL ? 'PostgreSQL' : 'PGlite']);
