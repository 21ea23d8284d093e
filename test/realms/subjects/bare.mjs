// A subject is one way to load millrace. It exports the classes, and how a stream gets to the platform and back.

export * as extensions from 'millrace/extensions';

export const streams = globalThis;
export const toPlatform = stream => stream;
export const fromPlatform = stream => stream;
