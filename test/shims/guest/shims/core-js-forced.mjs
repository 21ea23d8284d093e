// What core-js puts in place on a host whose own versions fail its tests.

import configure from 'core-js/configurator.js';

export function install() {
  configure({ usePolyfill: ['Promise', 'structuredClone', 'queueMicrotask', 'DOMException'] });
  require('core-js/stable');
}
