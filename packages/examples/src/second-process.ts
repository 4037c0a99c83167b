// Knows the rules only from the dictionary file: it does not import schema.ts.
import { readFileSync } from 'node:fs';
import { fromDictionary, trusted } from '@relvar/dictionary';
import * as types from '@relvar/types';
import { loadAndJudge } from './rows.js';

const json = readFileSync(process.argv[2]!, 'utf8');
const db = fromDictionary(json, { packs: [types], evaluate: trusted });
console.log(JSON.stringify(await loadAndJudge(db)));
