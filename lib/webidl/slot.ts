/**
 * The key under which a public object holds its record. It is the same in every copy of millrace, so that the tools
 * layered on top can reach the members listed in protocol.ts without bundling the core.
 */
export const slot = (!__ES5__ || typeof Symbol === 'function' ? Symbol.for('millrace') : '@@millrace') as symbol;
