// Questions to Picky, in workers that can be stopped.

const compiled = fetch("picky.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

/** The milliseconds for which a question may hold up a newer one. */
const PATIENCE = 500;

/** Why a question has no answer: it was stopped, or a newer one has taken its place. */
export class Dropped extends Error {}

/** A worker that answers one question at a time. Only the latest matters. */
export class Lane {
  #worker;
  #current;
  #next;
  #deadline;

  async ask(question) {
    const module = await compiled;
    return new Promise((resolve, reject) => {
      this.#next?.reject(new Dropped());
      this.#next = { module, question, resolve, reject };
      if (this.#current) {
        this.#deadline ??= setTimeout(() => this.#end({ isDropped: true }), PATIENCE);
      } else {
        this.#start();
      }
    });
  }

  stop() {
    this.#next?.reject(new Dropped());
    this.#next = undefined;
    if (this.#current) this.#end({ isDropped: true });
  }

  #start() {
    [this.#current, this.#next] = [this.#next, undefined];
    if (!this.#worker) {
      this.#worker = new Worker("worker.js", { type: "module" });
      this.#worker.onmessage = ({ data }) => this.#end(data);
      this.#worker.onerror = () => this.#end({ failure: "The worker could not be started." });
      this.#worker.postMessage(this.#current.module);
    }
    this.#worker.postMessage(this.#current.question);
  }

  #end({ answer, failure, isDropped }) {
    clearTimeout(this.#deadline);
    // After a trap, the state of its Rust is not to be trusted.
    if (failure || isDropped) {
      this.#worker.onmessage = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    const { resolve, reject } = this.#current;
    this.#current = this.#deadline = undefined;
    if (isDropped || this.#next) reject(new Dropped());
    else if (failure) reject(new Error(failure));
    else resolve(answer);
    if (this.#next) this.#start();
  }
}
