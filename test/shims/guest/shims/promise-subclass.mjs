// A `then` that works only on the library's own promises.

globalThis.Promise = class extends Promise {
  #isOwn = true;
  then(...callbacks) {
    return this.#isOwn && super.then(...callbacks);
  }
};
