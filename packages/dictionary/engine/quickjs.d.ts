/** QuickJS as WebAssembly, in base64. The build writes it, with `scripts/embed-engine.js`. */
export const binary: string;
