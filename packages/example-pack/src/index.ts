export { isIban } from './iban.js';
export { isIsbn } from './isbn.js';
