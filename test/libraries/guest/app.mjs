// The application that every library serves: a function from a Request to a Response, with streams on both sides.

import { delay, encode, streamOf, textOf, upperCase, WORDS } from '../../hosts/guest/check.mjs';

const HEADERS = { 'content-type': 'application/octet-stream' };

/** `Reply` is the class of its responses, if not the global one. */
export function createApp(Reply) {
  const feeds = new Map();
  const reply = body => new (Reply ?? Response)(body, { headers: HEADERS });

  /** Sends a chunk now and then until it is stopped, since some servers notice a lost client only when they write. */
  function feed(id) {
    const state = { cancelled: false };
    feeds.set(id, state);
    return new ReadableStream({
      start: controller => void (state.controller = controller),
      async pull(controller) {
        await delay(10);
        if (!state.cancelled && !state.stopped) controller.enqueue(encode('.'.repeat(2048)));
      },
      cancel: () => void (state.cancelled = true),
    });
  }

  const routes = {
    words: () => reply(streamOf(WORDS).pipeThrough(new TextEncoderStream())),
    bytes: () => reply(streamOf(WORDS.map(encode), { type: 'bytes' })),
    feed: (_request, id) => reply(feed(id)),
    cancelled: (_request, id) => reply(String(feeds.get(id).cancelled)),
    fail(_request, id) {
      Object.assign(feeds.get(id), { stopped: true }).controller.error(new Error('The source failed'));
      return reply('done');
    },
    /** For a library that never cancels a source, whose timers would keep the process alive. */
    stop() {
      for (const state of feeds.values()) state.stopped = true;
      return reply('done');
    },
    async shout(request) {
      const text = await textOf(request.body.pipeThrough(new TextDecoderStream()).pipeThrough(upperCase()));
      return reply(text);
    },
    async twice(request) {
      const copy = request.clone();
      return reply((await Promise.all([request.text(), textOf(copy.body)])).join('|'));
    },
  };

  return async request => {
    const { pathname, search } = new URL(request.url);
    try {
      return await routes[pathname.split('/').pop()](request, search);
    } catch (error) {
      return new (Reply ?? Response)(String(error), { status: 500 });
    }
  };
}
