export type { Change } from './diff/change.js';
export { diffDictionaries } from './diff/diff-dictionaries.js';
export { DictionaryError, type DictionaryErrorCode } from './error.js';
export { type Evaluator, trusted } from './evaluator.js';
export type { Dictionary } from './format.js';
export { fromDictionary, type LoadOptions } from './from-dictionary.js';
export { toDictionary } from './to-dictionary.js';
