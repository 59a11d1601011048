// The page sends what was typed, and shows what comes back. The server reads and calculates.

import { showAppendix } from "./appendix.js";
import { download } from "./download.js";
import { onFiles } from "./drops.js";
import { setUpGrids, showHelp } from "./grid.js";
import { morph } from "./morph.js";
import { Outbox } from "./outbox.js";
import { address, tell } from "./server.js";

const POLL_MS = 1500;
const FIELDS = "input, select, textarea";
const element = (id) => document.getElementById(id);
const dialog = element("save-as");
let state = { tab: location.hash.slice(1) };
let burst = "";

const outbox = new Outbox({
  tab: () => state.tab,
  refuse: (message) => tell(message, true),
  show,
  overtaken(edits) {
    const typed = edits.map((edit) => edit.value).filter(Boolean);
    const wasTyping = document.activeElement.matches(FIELDS);
    if (wasTyping) document.activeElement.blur();
    const more = typed.length ? `Type this again in the correct field: ${typed.join(" | ")}` : "Check the page before you go on.";
    if (wasTyping || edits.length) tell(`The file was changed on disk or in another window. ${more}`, true);
  },
  connection() {
    const typed = outbox.unsent.map((edit) => edit.value).filter(Boolean);
    document.body.classList.toggle("is-stopped", outbox.isStopped);
    element("stopped").hidden = !outbox.isStopped;
    element("unsent-note").hidden = !typed.length;
    element("unsent").textContent = typed.join(" | ");
  },
});

function show(fresh, edit) {
  state = fresh;
  if (state.is_gone) return location.assign(`/?token=${new URLSearchParams(location.search).get("token")}`);
  const own = `${address("/", { file: state.file })}#${state.tab}`;
  if (!location.href.endsWith(own)) history.replaceState(null, "", own);
  showAppendix(state.evaluation);
  const known = new Set(document.querySelectorAll(".card"));
  const typing = new Set(outbox.queue.map((own) => own.field));
  if (edit.burst && document.activeElement.id === edit.field) typing.add(edit.field);
  const focused = document.activeElement;
  for (const [id, html] of Object.entries(state.regions)) {
    morph(element(id), html, (field) => typing.has(field.closest("[data-edit]")?.id));
  }
  showHelp();
  document.title = state.title;
  // A refusal must outlast the refresh for any edit that follows it.
  const isSoonGone = state.refusal && outbox.queue.some((own) => own.burst !== edit.burst || !own.burst);
  if (!state.is_overtaken && (edit.isUpload || isSoonGone)) tell(isSoonGone ? state.refusal : "", true);
  if (edit.action.startsWith("save")) askName();

  const added = edit.action.startsWith("add") && [...document.querySelectorAll(".card")].find((own) => !known.has(own));
  if (added) focusOn(added);
  else if (edit.action === "new-lab") focusOn(document.querySelector("#lab [aria-invalid]"));
  else if (edit.isFirst) document.querySelector(".panel [aria-invalid]")?.focus();
  else if (edit.target) focusOn(document.querySelector(`[aria-describedby~="${edit.target}"]`) ?? element(edit.target));
  else if (!focused.isConnected) focusOn(element(edit.near) ?? document.querySelector(".panel"), false);
}

function focusOn(target, scrolls = true) {
  if (!target) return;
  const field = target.matches(`${FIELDS}, [tabindex]`) ? target : target.querySelector(FIELDS);
  target.closest("details")?.setAttribute("open", "");
  if (!scrolls) target.tabIndex = -1;
  (scrolls ? field : target)?.focus({ preventScroll: true });
  if (!scrolls) return;
  field?.select?.();
  target.scrollIntoView({ block: "center" });
}

function askName() {
  if (!state.asks_name) return dialog.close();
  element("file-name-error").textContent = state.refusal;
  if (dialog.open) return;
  element("file-name").value = state.asks_name;
  dialog.showModal();
  element("file-name").select();
}

// Anything but typing. A second press while one is under way could hit the row that moved up.
function act(edit) {
  burst = crypto.randomUUID();
  const isRepeat = outbox.queue.some((own) => own.action === edit.action);
  if (!isRepeat || ["undo", "redo", "show", "paste"].includes(edit.action)) outbox.send(edit);
}

// Radio buttons are one field, so arrowing past a choice and back loses nothing.
document.addEventListener("focusin", ({ target, relatedTarget }) => {
  if (target.type !== "radio" || relatedTarget?.type !== "radio") burst = crypto.randomUUID();
});

document.addEventListener("input", ({ target }) => {
  const holder = target.closest("[data-edit]");
  if (!holder) return;
  const boxes = target.matches("[type=checkbox], [type=radio]") && (holder === target ? [target] : [...holder.querySelectorAll("input")]);
  const value = boxes ? boxes.filter((box) => box.checked).map((box) => box.value).join(";") : target.value;
  outbox.send({ ...JSON.parse(holder.dataset.edit), value, field: holder.id, burst: target.type === "checkbox" ? "" : `${burst} ${holder.id}` });
});

document.addEventListener("click", async ({ target, detail }) => {
  const button = target.closest("button");
  // The second half of a double click would hit the row or the question that has moved up.
  if (detail > 1 && !["undo", "redo"].includes(button?.id)) return;
  const { edit, valueFrom, tab, line, target: place, download: format } = { ...button?.dataset };
  if (tab) act({ action: "show", tab, target: place });
  if (line) goToLine(Number(line));
  if (format) {
    await outbox.settled();
    download(format, state);
  }
  if (!edit) return;
  const value = valueFrom && element(valueFrom).value;
  if (valueFrom && !value) return element(valueFrom).focus();
  act({ ...JSON.parse(edit), ...(value && { value, target: value }), near: button.closest(".card")?.id });
});

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (event.target.id === "file-name" && key === "enter") element("save-as-yes").click();
  if (event.target.role === "tab" && ["arrowleft", "arrowright"].includes(key)) {
    const next = event.target[key === "arrowleft" ? "previousElementSibling" : "nextElementSibling"];
    next?.focus();
    next?.click();
  }
  if (!(event.ctrlKey || event.metaKey) || event.altKey || dialog.open) return;
  const action = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[key];
  // In the YAML, the browser's own undo has the finer steps.
  if (!action || (event.target.id === "yaml" && action !== "save")) return;
  event.preventDefault();
  act({ action });
});

document.addEventListener("scroll", ({ target }) => target.id === "yaml" && (element("line-numbers").scrollTop = target.scrollTop), true);

function goToLine(number) {
  const area = element("yaml");
  const lines = area.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  area.scrollTop = (area.scrollHeight * (number - 4)) / lines.length;
}

element("save-as-yes").addEventListener("click", () => act({ action: "save-as", value: element("file-name").value }));
element("save-as-no").addEventListener("click", () => dialog.close());
setUpGrids(act);
onFiles((edit, files) => {
  tell(`Reading ${files.map((file) => file.name).join(", ")}…`);
  burst = crypto.randomUUID();
  outbox.send({ ...edit, files, isUpload: true });
});
setInterval(() => outbox.queue.length || outbox.send({ action: "poll", value: state.stamp ?? "" }), POLL_MS);
outbox.send({ action: "show", isFirst: true });
