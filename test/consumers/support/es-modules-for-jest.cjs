// A Jest transform for the few packages under msw that come only as ES modules.

const { transformSync } = require('esbuild');

exports.process = source => transformSync(source, { format: 'cjs' });
