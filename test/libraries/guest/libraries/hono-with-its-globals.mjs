// Unless told otherwise, @hono/node-server puts its own lighter Request and Response in place of the global ones.

import { open as openHono } from './hono.mjs';

export const changesHostForGood = true;
export const open = () => openHono({ overrideGlobalObjects: true });
