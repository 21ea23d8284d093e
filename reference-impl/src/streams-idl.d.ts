/** Made by scripts/build.mjs from @webref/idl. */
declare module 'streams-idl' {
  const definitions: import('./webidl/syntax').Definition[];
  export default definitions;
}
