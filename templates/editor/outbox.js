// Edits go to the server one at a time, in order. Until it has them, the browser stores them.

import { Refusal, address, ask, upload } from "./server.js";

const RETRY_MS = 1000;
const PASSING = ["show", "poll", "reveal"];

export class Outbox {
  queue = [];
  revision = "";
  isStopped = false;
  #sending = null;
  #work = null;

  // `page` has tab(), show(state, edit), refuse(message), overtaken(edits) and connection().
  constructor(page) {
    this.page = page;
    const stored = JSON.parse(localStorage.getItem(this.#key) ?? "{}");
    this.queue = stored.edits?.map((edit) => ({ ...edit, isRecalled: true })) ?? [];
    this.revision = stored.revision ?? "";
  }

  get #key() {
    return `${document.body.dataset.folder}/${new URLSearchParams(location.search).get("file")}`;
  }

  get unsent() {
    return this.queue.filter((edit) => !PASSING.includes(edit.action) && !edit.files);
  }

  send(edit) {
    const last = this.queue.at(-1);
    // A keystroke holds the field's whole value, so it replaces the one before.
    if (edit.burst && last?.burst === edit.burst && last !== this.#sending && !last.isRecalled) this.queue.pop();
    this.queue.push({ ...edit, id: crypto.randomUUID() });
    this.#store();
    if (this.isStopped) this.page.connection();
    return (this.#work ??= this.#drain());
  }

  // Resolves once the server has everything.
  settled() {
    return this.#work ?? Promise.resolve();
  }

  #store() {
    try {
      if (this.unsent.length) localStorage.setItem(this.#key, JSON.stringify({ revision: this.revision, edits: this.unsent }));
      else if (this.#hasStored) localStorage.removeItem(this.#key);
      this.#hasStored = this.unsent.length > 0;
    } catch {
      // The browser's store is full or switched off. The server keeps what it has received.
    }
  }
  #hasStored = true;

  async #drain() {
    await null; // so that #work is set before it is cleared
    while ((this.#sending = this.queue[0])) {
      const { files, ...edit } = this.#sending;
      let state = null;
      try {
        state = await this.#post({ tab: this.page.tab(), ...edit, revision: this.revision }, files);
      } catch (error) {
        if (!(error instanceof Refusal)) {
          this.#connection(true);
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
          continue;
        }
        this.page.refuse(error.message);
      }
      this.#connection(false);
      this.queue.shift();
      this.revision = state?.revision ?? this.revision;
      if (state?.is_overtaken) this.#dropUnsent(edit, state);
      this.#store();
      if (state?.revision) this.page.show(state, edit);
    }
    this.#work = null;
  }

  // They were typed into rows that may have moved since, so they are shown and not made.
  #dropUnsent(last, state) {
    const dropped = [...(state.refusal ? [last] : []), ...this.queue].filter((edit) => !PASSING.includes(edit.action));
    this.queue = [];
    this.page.overtaken(dropped);
  }

  async #post(edit, files) {
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(edit) };
    return (await (files ? upload("/upload", edit, files) : ask(address("/edit"), options))).json();
  }

  #connection(isStopped) {
    if (this.isStopped === isStopped) return;
    this.isStopped = isStopped;
    this.page.connection();
  }
}
