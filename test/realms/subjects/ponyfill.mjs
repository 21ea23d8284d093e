import * as classes from 'millrace';
import * as text from 'millrace/text';

export * as extensions from 'millrace/extensions';
export { fromNative as fromPlatform, toNative as toPlatform } from 'millrace/interop';

export const streams = { ...classes, ...text };
