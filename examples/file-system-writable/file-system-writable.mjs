// The File System Standard's FileSystemWritableFileStream, over Node's fs. Changes go to a swap file beside the real
// one, which close() renames into place.

import { randomUUID } from 'node:crypto';
import { copyFile, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { WritableStream } from 'millrace';
import { getWriter, release, setUpWritable, writeChunk } from 'millrace/platform';

const isData = value =>
  typeof value !== 'object' || value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** Copies, since the caller may reuse its buffer while the file is being written. */
async function toBytes(data) {
  if (data == null) throw new TypeError('There is nothing to write; give a string, a buffer or a Blob');
  return new Uint8Array(await new Blob([data]).arrayBuffer());
}

function toOffset(value, name) {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new TypeError(`${name} must be a whole number of bytes, 0 or more`);
}

function unlessMissing(error) {
  if (error.code !== 'ENOENT') throw error;
}

class SwapFile {
  #cursor = 0;

  static async open(path, keepExistingData) {
    // Renaming over a link would replace the link rather than its file.
    const target = (await realpath(path).catch(unlessMissing)) ?? resolve(path);
    const existing = await stat(target).catch(unlessMissing);
    if (existing && !existing.isFile()) throw new TypeError(`${path} is not a file`);
    const swapPath = join(dirname(target), `.${basename(target)}.${randomUUID()}.swap`);
    const file = new SwapFile(await open(swapPath, 'wx', existing?.mode), swapPath, target);
    await file.orDiscard(async () => {
      if (existing && keepExistingData) await copyFile(target, swapPath);
      if (existing) await file.handle.chmod(existing.mode);
    });
    return file;
  }

  constructor(handle, swapPath, target) {
    Object.assign(this, { handle, swapPath, target });
  }

  async apply(chunk) {
    const { type, data, position, size } = isData(chunk) ? { type: 'write', data: chunk } : (chunk ?? {});
    if (type === 'write') {
      if (position != null) this.#cursor = toOffset(position, 'position');
      await this.#write(await toBytes(data));
    } else if (type === 'seek') {
      this.#cursor = toOffset(position, 'position');
    } else if (type === 'truncate') {
      await this.handle.truncate(toOffset(size, 'size'));
      this.#cursor = Math.min(this.#cursor, size);
    } else {
      throw new TypeError("Write a string, a buffer, a Blob, or a command of type 'write', 'seek' or 'truncate'");
    }
  }

  async #write(bytes) {
    // Writing past the end fills the gap with zeros, even when there are no bytes to write.
    if (!bytes.length && this.#cursor > (await this.handle.stat()).size) await this.handle.truncate(this.#cursor);
    for (let offset = 0; offset < bytes.length;) {
      const { bytesWritten } = await this.handle.write(bytes, offset, bytes.length - offset, this.#cursor);
      offset += bytesWritten;
      this.#cursor += bytesWritten;
    }
  }

  async commit() {
    await this.handle.sync();
    await this.handle.close();
    await rename(this.swapPath, this.target);
  }

  async discard() {
    await this.handle.close();
    await rm(this.swapPath, { force: true });
  }

  /** A stream that fails does not call its abort algorithm, so a failure has to clean up for itself. */
  async orDiscard(steps) {
    try {
      await steps();
    } catch (error) {
      await this.discard();
      throw error;
    }
  }
}

export class FileSystemWritableFileStream extends WritableStream {
  constructor(file) {
    if (!(file instanceof SwapFile)) throw new TypeError('Illegal constructor; use createWritable()');
    super();
    setUpWritable(this, {
      write: chunk => file.orDiscard(() => file.apply(chunk)),
      close: () => file.orDiscard(() => file.commit()),
      abort: () => file.discard(),
    });
  }

  write(data) {
    return this.#send(data);
  }

  seek(position) {
    return this.#send({ type: 'seek', position });
  }

  truncate(size) {
    return this.#send({ type: 'truncate', size });
  }

  /** Holds the lock only for an instant, so that calls need not wait for each other. */
  async #send(chunk) {
    const writer = getWriter(this);
    const written = writeChunk(writer, chunk);
    release(writer);
    await written;
  }
}

export async function createWritable(path, { keepExistingData = false } = {}) {
  return new FileSystemWritableFileStream(await SwapFile.open(path, keepExistingData));
}
