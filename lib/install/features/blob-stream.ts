// Blob.prototype.stream(), which jsdom and React Native lack.

import { type Dictionary, getPrototypeOf } from '../../webidl/intrinsics';
import { ownClasses } from '../classes';
import { bytesOfJsdomBlob } from '../hosts/jsdom';
import { addMissing, prototypeOf } from '../patch';
import { faceOf } from '../replace/faces';

const CHUNK_SIZE = 1 << 20;

function readBlob(blob: Blob): Promise<ArrayBuffer | Uint8Array> {
  return new Promise((resolve, reject) => {
    const bytes = blob.arrayBuffer?.() ?? bytesOfJsdomBlob(blob);
    if (bytes) return resolve(bytes);
    const reader = new FileReader();
    reader.onloadend = () => (reader.error ? reject(reader.error) : resolve(reader.result as ArrayBuffer));
    reader.readAsArrayBuffer(blob);
  });
}

/** A test environment may mix one library's Blob with another's File, whose slices are that other's Blobs. */
function blobPrototypes(): Dictionary[] {
  const file = prototypeOf('File');
  return [prototypeOf('Blob'), file && getPrototypeOf(file), file].filter(prototype => prototype?.slice);
}

export function lacksBlobStream(): boolean {
  return blobPrototypes().some(prototype => !prototype.stream);
}

/** https://w3c.github.io/FileAPI/#blob-get-stream */
export function addBlobStream(): void {
  const { stream } = {
    stream(this: Blob): ReadableStream {
      let offset = 0;
      const pull = (controller: ReadableByteStreamController): Promise<void> =>
        readBlob(this.slice(offset, (offset += CHUNK_SIZE))).then(buffer => {
          // Copied, because the buffer may be another realm's, or the Blob's own.
          if (buffer.byteLength) controller.enqueue(new Uint8Array(buffer).slice());
          if (offset < this.size) return;
          controller.close();
          controller.byobRequest?.respond(0);
        });
      return faceOf(new ownClasses.ReadableStream({ type: 'bytes', pull }) as ReadableStream);
    },
  };
  for (const prototype of blobPrototypes()) addMissing(prototype, 'stream', stream);
}
