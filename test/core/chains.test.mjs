import assert from 'node:assert/strict';
import { ReadableStream, TransformStream } from 'millrace';
import { boom, byob, byteSource, bytes, chunkOf, idle, readAll, rejectsWith, source } from './support/streams.mjs';

const LENGTH = 10_000;

/** The branch that is not passed on is cancelled, so that it neither queues chunks nor holds up a cancellation. */
const teeKeeping = index => stream => {
  const branches = stream.tee();
  branches[1 - index].cancel('unused');
  return branches[index];
};
const through = stream => stream.pipeThrough(new TransformStream());
const from = stream => ReadableStream.from(stream);
const fromReader = stream => ReadableStream.from({ getReader: () => stream.getReader() });

const CHAINS = {
  pipeThroughs: { makeSource: source, links: [through] },
  'default tees': { makeSource: source, links: [teeKeeping(0), teeKeeping(1)] },
  'byte tees': { makeSource: byteSource, links: [teeKeeping(0), teeKeeping(1)] },
  'from() streams': { makeSource: source, links: [from] },
  'tees and from() streams in turn': { makeSource: source, links: [teeKeeping(0), fromReader] },
  'links of every kind': { makeSource: byteSource, links: [teeKeeping(1), through, fromReader] },
};

function build({ makeSource, links }) {
  const head = makeSource({}, { highWaterMark: 0 });
  let tail = head.stream;
  for (let index = 0; index < LENGTH; index++) tail = links[index % links.length](tail);
  return { ...head, tail };
}

/** Each tee wraps the reasons of its two branches in an array. */
function innermost(reason) {
  while (Array.isArray(reason)) reason = reason.find(each => each !== 'unused');
  return reason;
}

for (const [name, kind] of Object.entries(CHAINS)) {
  describe(`A chain of 10,000 ${name}`, function () {
    this.timeout(60_000);

    it('moves data and then closes', async () => {
      const { controller, tail } = build(kind);
      for (const value of [1, 2, 3]) controller.enqueue(bytes(value));
      controller.close();
      assert.deepEqual(await readAll(tail), [bytes(1), bytes(2), bytes(3)]);
    });

    for (const moment of ['at once', 'under a waiting read']) {
      const begin = async () => {
        const chain = build(kind);
        const reader = chain.tail.getReader();
        if (moment === 'at once') return { ...chain, reader, read: () => reader.read() };
        const reading = reader.read();
        await idle();
        return { ...chain, reader, read: () => reading };
      };

      it(`closes ${moment}`, async () => {
        const { controller, read } = await begin();
        controller.close();
        assert.equal((await read()).done, true);
      });

      it(`errors ${moment}`, async () => {
        const { controller, read } = await begin();
        controller.error(boom);
        await rejectsWith(read(), boom);
      });

      it(`cancels ${moment}`, async () => {
        const { controller, cancels, reader } = await begin();
        const cancelling = reader.cancel(boom);
        // An iterator's return() waits for the next() before it.
        if (kind.links.includes(from) && moment !== 'at once') controller.enqueue(bytes(1));
        await cancelling;
        await idle();
        assert.equal(cancels.length, 1);
        assert.equal(innermost(cancels[0]), boom);
      });
    }
  });
}

describe('A chain of 10,000 byte tees, read into a buffer', function () {
  this.timeout(60_000);

  it('lends the buffer all the way up, and gets it back at the close', async () => {
    const { controller, tail } = build(CHAINS['byte tees']);
    const reader = byob(tail);
    let reading = reader.read(new Uint8Array(7));
    await idle();
    assert.equal(controller.byobRequest.view.length, 7);
    controller.byobRequest.view[0] = 5;
    controller.byobRequest.respond(1);
    assert.deepEqual(await reading, chunkOf(bytes(5)));

    reading = reader.read(new Uint8Array(7));
    await idle();
    controller.close();
    controller.byobRequest.respond(0);
    const { done, value } = await reading;
    assert.deepEqual([done, value.length, value.buffer.byteLength], [true, 0, 7]);
  });
});
