/** Made by rollup.config.mjs from @webref/idl. */
declare module 'streams-idl' {
  const definitions: import('./webidl/syntax').Definition[];
  export default definitions;
}
