// A grid's keys and pasting, as in a spreadsheet.

const rowsOf = (cell) => [...cell.closest("tbody").querySelectorAll("tr[data-row]")];
const fieldsOf = (row) => [...(row?.querySelectorAll("[data-key] > *") ?? [])];
const inGrid = (element) => element.matches?.("[data-key] > *");

function neighbour(field, down, right) {
  const row = field.closest("tr");
  const rows = rowsOf(field);
  return fieldsOf(rows[rows.indexOf(row) + down])[fieldsOf(row).indexOf(field) + right];
}

function step(event) {
  const field = event.target;
  const isText = field.nodeName === "INPUT";
  const hasCaretAt = (at) => !isText || (field.selectionStart === at && field.selectionEnd === at);
  if (event.key === "Enter") return [event.shiftKey ? -1 : 1, 0];
  if (event.shiftKey) return null;
  if (event.key === "ArrowLeft" && hasCaretAt(0)) return [0, -1];
  if (event.key === "ArrowRight" && hasCaretAt(field.value.length)) return [0, 1];
  return isText ? { ArrowDown: [1, 0], ArrowUp: [-1, 0] }[event.key] : null;
}

export function setUpGrids(send) {
  document.addEventListener("keydown", (event) => {
    if (!inGrid(event.target) || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    const move = step(event);
    if (!move) return;
    event.preventDefault();
    const next = neighbour(event.target, ...move);
    next?.focus();
    next?.select?.();
  });

  document.addEventListener("paste", (event) => {
    const field = document.activeElement;
    const value = event.clipboardData.getData("text/plain");
    if (!inGrid(field) || !/[\t\n]/.test(value.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    const fields = fieldsOf(field.closest("tr"));
    const keys = fields.slice(fields.indexOf(field)).map((own) => own.parentElement.dataset.key);
    const { file, route } = JSON.parse(field.dataset.edit);
    send({ action: "paste", file, route: route.slice(0, -1), keys, value });
  });

  // Under a grid stands the help for the column that has the focus.
  document.addEventListener("focusin", showHelp);
}

export function showHelp() {
  document.querySelector(".column-helps .is-current")?.classList.remove("is-current");
  if (!inGrid(document.activeElement)) return;
  const id = document.activeElement.getAttribute("aria-describedby").split(" ").at(-1);
  document.getElementById(id)?.classList.add("is-current");
}
