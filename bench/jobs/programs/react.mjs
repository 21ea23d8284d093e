// Eight requests at once for a page of 200 products, which passes through three transforms as in a framework.

import { createElement as element } from 'react';
import { renderToReadableStream, renderToString } from 'react-dom/server';
import { products, range } from '../data.mjs';

const REQUESTS = 8;
const STYLES = '<link rel="stylesheet" href="/app.css">';
const SCRIPT = '<script src="/app.js" async></script>';
const encoder = new TextEncoder();

const Product = ({ id, name, description, price, tags }) =>
  element(
    'li',
    { className: 'product' },
    element('a', { href: `/products/${id}` }, element('h2', null, name)),
    element('p', null, description),
    element('span', { className: 'price' }, price.toFixed(2)),
    tags.map((tag, key) => element('span', { key, className: 'tag' }, tag)),
  );

const Page = ({ items }) =>
  element(
    'main',
    null,
    element(
      'ul',
      null,
      items.map(item => element(Product, { key: item.id, ...item })),
    ),
  );

function insertStyles() {
  let isInserted = false;
  return new TransformStream({
    async transform(chunk, controller) {
      if (!isInserted) controller.enqueue(encoder.encode(STYLES));
      isInserted = true;
      controller.enqueue(chunk);
    },
  });
}

const appendScript = () => new TransformStream({ flush: controller => controller.enqueue(encoder.encode(SCRIPT)) });

function countBytes(log) {
  return new TransformStream({
    transform(chunk, controller) {
      log.bytes += chunk.byteLength;
      controller.enqueue(chunk);
    },
  });
}

export function prepare() {
  const page = element(Page, { items: products(200) });
  async function request() {
    const log = { bytes: 0 };
    const rendered = await renderToReadableStream(page);
    const body = rendered.pipeThrough(insertStyles()).pipeThrough(appendScript()).pipeThrough(countBytes(log));
    const html = await new Response(body, { headers: { 'content-type': 'text/html' } }).text();
    return [html, log.bytes];
  }
  const html = STYLES + renderToString(page) + SCRIPT;
  return {
    run: () => Promise.all(range(REQUESTS).map(request)),
    expected: range(REQUESTS).map(() => [html, encoder.encode(html).length]),
  };
}
