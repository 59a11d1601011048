// Files that are dropped on, or chosen in, an element with `data-drop`.

import { tell } from "./server.js";

export function onFiles(take) {
  let over = null;
  const mark = (zone) => {
    over?.classList.remove("is-over");
    (over = zone)?.classList.add("is-over");
  };
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  const zoneOf = (event) => event.target.closest?.("[data-drop]");

  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault(); // or the browser would leave the page for the file
    mark(zoneOf(event));
  });
  document.addEventListener("dragleave", () => mark(null));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(null);
    if (zoneOf(event)) take(JSON.parse(zoneOf(event).dataset.drop), [...event.dataTransfer.files]);
    else tell("The file was not loaded. Drop it in a dashed box, or on a radio of the Radios tab.", true);
  });
  document.addEventListener("change", (event) => {
    if (event.target.type !== "file" || !event.target.files.length) return;
    take(JSON.parse(zoneOf(event).dataset.drop), [...event.target.files]);
    event.target.value = "";
  });
}
