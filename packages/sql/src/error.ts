/** Why a store could not do its work. Codes are stable; messages are not. */
export type StoreErrorCode =
  | 'exists'
  | 'no_store'
  | 'newer_format'
  | 'mismatch'
  | 'migrated'
  | 'dependents'
  | 'invalid_row'
  | 'busy'
  | 'conflict'
  | 'connection_lost'
  | 'database';

/** The database failed, or is not as the store needs it. It is no `TypeError`, and so no refusal. */
export class StoreError extends Error {
  constructor(
    readonly code: StoreErrorCode,
    message: string,
    options?: { readonly cause?: unknown },
  ) {
    super(message, options);
  }

  override get name(): string {
    return 'StoreError';
  }
}
