// Keeps the open catalogue and the reviewer's work in the browser, so that a reload loses nothing.

const settled = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

export class Saved {
  #database;

  static async open() {
    const request = indexedDB.open("hiero", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("files");
      request.result.createObjectStore("work");
    };
    const saved = new Saved();
    saved.#database = await settled(request);
    return saved;
  }

  /** The file that this tab had open, and the name of its model. */
  async openFile() {
    const key = sessionStorage.getItem("review");
    const found = key && await settled(this.#store("files").get(key));
    return found && { model: found.model, file: new File([found.bytes], found.name) };
  }

  /** Gives a key for the work on `file`, which is the same whenever those bytes are opened. */
  async keepOpen(model, file) {
    const bytes = await file.arrayBuffer();
    const digest = new Uint8Array(bytes).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5);
    const key = JSON.stringify([model, file.name, file.size, digest]);
    await this.close();
    await this.#write("files", (store) => store.put({ model, name: file.name, bytes }, key));
    sessionStorage.setItem("review", key);
    return key;
  }

  /** Forgets the open file, but not the work on it. */
  async close() {
    const key = sessionStorage.getItem("review");
    sessionStorage.removeItem("review");
    if (key) await this.#write("files", (store) => store.delete(key));
  }

  work(key) {
    return settled(this.#store("work").getAll(IDBKeyRange.bound([key, 0], [key, Infinity])));
  }

  keep(key, work) {
    return this.#write("work", (store) => store.put(work, [key, work.number]));
  }

  #store(name, mode) {
    return this.#database.transaction(name, mode).objectStore(name);
  }

  #write(name, change) {
    const store = this.#store(name, "readwrite");
    change(store);
    // A reload would abort a transaction that is still waiting to commit by itself.
    store.transaction.commit();
    return new Promise((resolve, reject) => {
      store.transaction.oncomplete = resolve;
      store.transaction.onabort = () => reject(new Error("the browser cannot save your work"));
    });
  }
}
