import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { serve } from '../dist/browsers.js';
import { folderWith, noProc, testUnless } from './helpers.mjs';

function unlessGone(read) {
  try {
    return read();
  } catch {
    return [];
  }
}

function openFilesOf(pid) {
  const folder = `/proc/${pid}/fd`;
  return unlessGone(() => readdirSync(folder)).flatMap(fd => unlessGone(() => readlinkSync(join(folder, fd))));
}

/** The addresses that these processes listen on, as /proc/net writes them. */
function listeningAddresses(pids) {
  const open = pids.flatMap(openFilesOf);
  return readdirSync('/proc/net')
    .filter(table => /^tcp6?$/.test(table))
    .flatMap(table => readFileSync(`/proc/net/${table}`, 'utf8').split('\n'))
    .map(line => line.trim().split(/\s+/))
    .filter(fields => fields[3] === '0A' && open.includes(`socket:[${fields[9]}]`))
    .map(fields => fields[1].split(':')[0]);
}
const LOOPBACK = '0100007F';

describe('millrace-conformance: servers', function () {
  this.timeout(120_000);
  let server;
  before(async () => {
    const folder = folderWith({ 'site/index.html': 'home', 'site-private/a.txt': 'private', 'dist/a b.mjs': 'code' });
    symlinkSync(join(folder, 'site-private'), join(folder, 'site', 'link'));
    server = await serve({
      roots: { '/': join(folder, 'site'), '/dist/': join(folder, 'dist') },
      handle(request, response, { pathname }) {
        if (pathname === '/throws') throw new Error('from the handler');
        return pathname === '/handled' && response.end('handled');
      },
    });
  });
  after(() => server.close());

  // Not fetch(), which would tidy the path first.
  async function request(path) {
    const [response] = await once(get(server.origin, { path }), 'response');
    return [response.statusCode, response.headers['content-type'], await text(response)];
  }

  it('serves its roots and its handler', async () => {
    assert.deepEqual(await request('/'), [200, 'text/html; charset=utf-8', 'home']);
    assert.deepEqual(await request('/dist/a%20b.mjs?v=1'), [200, 'text/javascript; charset=utf-8', 'code']);
    assert.deepEqual(await request('/handled'), [200, undefined, 'handled']);
    assert.deepEqual(await request('/throws'), [500, 'text/plain', 'Error: from the handler']);
  });

  it('serves nothing outside its roots', async () => {
    for (const path of ['/../site-private/a.txt', '/..%2fsite-private/a.txt', '/link/a.txt', '/%', '/%00', '/dist']) {
      assert.equal((await request(path))[0], 404, path);
    }
  });

  testUnless(noProc, 'listens on loopback alone', () => {
    assert.deepEqual([...new Set(listeningAddresses([process.pid]))], [LOOPBACK]);
  });
});
