// Answers a request with a stream made after the script in the query string has loaded.
/* global importScripts */

const scripts = location.search.slice(1).split(',').filter(Boolean);
importScripts(...scripts.map(name => `/dist/${name}`));

addEventListener('fetch', event => {
  const words = fetch('/words').then(({ body }) => body.pipeThrough(new TransformStream()));
  event.respondWith(words.then(stream => new Response(stream, { headers: { 'content-type': 'text/plain' } })));
});
