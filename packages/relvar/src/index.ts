export * from '@relvar/core';
export { Relvar as default } from '@relvar/core';
export * from '@relvar/types';
