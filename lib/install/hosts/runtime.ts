import { type Dictionary, globalObject } from '../../webidl/intrinsics';

const { process, Bun, Deno } = globalObject as { process?: { versions?: Dictionary }; Bun?: object; Deno?: object };

export const isBun = !!Bun;
export const isNode = !!process?.versions?.node && !Bun && !Deno;

/** Node and Deno know their streams by a property, which a Proxy passes on. */
export const acceptsProxies = isNode || !!Deno;
