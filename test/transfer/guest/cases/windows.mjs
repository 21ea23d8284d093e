import { equal, nextMessage, ok, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { PEERS, casesFor, openFrame } from '../peers.mjs';

export default {
  ...casesFor('frame', PEERS.frame),
  async 'both forms keep the source and the origin'() {
    for (const argsFor of [list => ['*', list], transfer => [{ transfer, targetOrigin: location.origin }]]) {
      const stream = streamOf(['a']);
      postMessage(stream, ...argsFor([stream]));
      ok(stream.locked, 'locked at once');
      const { data, source, origin, ports } = await nextMessage(self);
      equal([await textOf(data), source === self, origin, ports], ['a', true, location.origin, []]);
    }
  },
  async "the host's own objects go beside a stream"() {
    const stream = streamOf([]);
    postMessage([stream, new File(['ab'], 'name'), new ImageData(3, 1), new DOMException('c')], '*', [stream]);
    const [, file, image, error] = (await nextMessage(self)).data;
    equal([file.name, file.size, image.width, error.message], ['name', 2, 3, 'c']);
  },
  async "a frame's plain messages keep their source, however hot the wrapper gets"() {
    const frame = await openFrame();
    const sources = [];
    frame.contentWindow.postMessage({ request: 'flood', count: 5000 }, '*');
    await new Promise(resolve => {
      self.onmessage = ({ data, source }) => (data === 'done' ? resolve() : sources.push(source));
    });
    equal(sources.filter(source => source === frame.contentWindow).length, 5000);
    frame.remove();
  },
};
