import { Relvar } from '@relvar/core';
import { DictionaryError, toDictionary } from './index.js';

/** The dictionary, as text, of a relvar `r` with one attribute `v`. */
export const saveOne = (type, more) =>
  JSON.stringify(toDictionary({ r: new Relvar([{ name: 'v', type, ...more }]) }));

/** The tuple that a row becomes, or the message that refuses it. */
export function verdictOf(relvar, row) {
  try {
    return Object.fromEntries([...relvar.clear().add(row)][0]);
  } catch (error) {
    if (!error.issues) throw error;
    return error.message;
  }
}

export function failureOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof DictionaryError) return error;
    throw error;
  }
  throw new Error('expected a DictionaryError');
}
