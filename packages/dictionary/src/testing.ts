export { type Samples, verifyPack } from './verify/verify-pack.js';
