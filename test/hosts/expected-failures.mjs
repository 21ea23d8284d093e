// What a host fails by itself, and the scripts do not add. ../realms/outcomes.mjs describes the entries.
// A test's title is "host, scope: scripts".

import { throughEachKind } from './guest/kinds.mjs';

const atDoors = (...doors) => Object.keys(throughEachKind(Object.fromEntries(doors.map(door => [door]))));
const BROWSER = '(chromium|firefox|webkit)';
const NOT_REPLACED = '(?!.*replace)';

export const EXPECTED_FAILURES = [
  {
    reason: 'Only Bun has these',
    where: /^(?!Bun)/,
    cases: [
      ...atDoors("Bun's readMany()", "Bun's text()", 'Bun.readableStreamToText', 'Bun.write', 'Bun.spawn', 'Bun.serve'),
      "Bun's direct streams work",
      "Bun's readMany() gives the queue at once, and its fetch keeps preconnect",
    ],
  },
  {
    reason: 'Only Deno has these',
    where: /^(?!Deno)/,
    cases: atDoors('Deno.writeFile', "a Deno file's writable", 'Deno.serve'),
  },
  {
    reason: 'Only Node is this lenient, and the Standard is not',
    where: /^(?!.*Node)/,
    cases: [
      'null stands for a callback that is left out',
      'a home-made signal aborts a pipe',
      'a BYOB read into a Buffer gives a Buffer',
    ],
  },
  {
    reason: 'A worker has no window and no frames',
    where: /, worker:/,
    cases: [
      ...atDoors("a window's postMessage", "another frame's Response", "another frame's Response, through toNative"),
      "a window's postMessage takes a transform that another frame has read",
      "a window's postMessage takes a new transform with what it has enqueued",
      'a message from a frame names the frame as its source',
      'a service worker answers with a stream',
    ],
  },
  {
    reason: 'The host cannot transfer a stream, and adding that is opt-in',
    where: /^(webkit|Bun)/,
    cases: [
      ...atDoors('structuredClone', 'a MessagePort', 'a MessagePort, deep in a message'),
      ...atDoors('a Worker', 'a worker thread', "a window's postMessage"),
      'a transferred stream is locked, and hears of a cancel',
      'a fetched body is transferred',
      'a WritableStream is transferred',
      'a TransformStream is transferred',
      'a TransformStream whose sides have been looked at is transferred',
      'what is left of a stream is transferred',
      'a transferred transform gives what it enqueued before any write',
      'a transform is transferred after its sides are released, and not before',
      'a transferred transform keeps the room that its readable strategy gives',
      'a new transform is transferred by any iterable',
      "a window's postMessage takes a transform that another frame has read",
      "a window's postMessage takes a new transform with what it has enqueued",
    ],
  },
  {
    reason: 'Chromium streams an upload only over HTTP/2, and the others not at all',
    where: RegExp(`^${BROWSER}`),
    cases: atDoors('fetch', 'fetch, in a Request'),
  },
  {
    reason: "A browser's text() rejects with an error of its own, in place of the stream's",
    where: RegExp(`^${BROWSER}`),
    cases: [
      'a Response passes on the error of its stream',
      'a stream that ended before the host saw it ends there in the same way',
    ],
  },
  {
    reason: "Firefox's Request turns a stream into a string",
    where: /^firefox/,
    cases: [
      ...atDoors('Request', 'Request, with a clone', 'Request, copied'),
      ...atDoors('Request, as options', 'Request, in frozen options', 'Request, in inherited options'),
      'fetch rejects, and does not throw, for bad options',
    ],
  },
  {
    reason: 'Firefox counts a body as used once it has had a reader',
    where: /^firefox/,
    cases: ['a body is consumed once a reader that read nothing lets go'],
  },
  {
    reason: "WebKitGTK has no private file system, and cannot read a form's Blob back",
    where: /^webkit/,
    cases: [...atDoors('a file'), 'a form is sent and parsed'],
  },
  {
    reason: 'Bun takes no Proxy of a stream',
    where: /^Bun/,
    cases: [
      ...atDoors('a Proxy around it', 'a Proxy around it, piped to another'),
      'a Proxy stands for a reader, a writer and a controller',
    ],
  },
  {
    reason: "Deno's isReadable() says no of every web stream",
    where: /^Deno/,
    cases: ['isDisturbed, isReadable and isErrored answer'],
  },
  {
    reason: "The host's own text streams are cloned as empty objects",
    where: RegExp(`^(.*Node|${NOT_REPLACED}Deno)`),
    cases: ['a text stream inside a cloned value is refused'],
  },
  {
    reason: "Node's own pipe rejects with the signal's reason even where it has none",
    where: RegExp(`^${NOT_REPLACED}.*Node`),
    cases: ['a home-made signal aborts a pipe'],
  },
  {
    reason: "Node 24's own pipe drops those chunks",
    where: RegExp(`^${NOT_REPLACED}Node 24`),
    cases: ["the host's pipe takes no chunk for a destination that is closing"],
  },
];
