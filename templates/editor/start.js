import { onFiles } from "./drops.js";
import { address, tell, tellError, upload } from "./server.js";

let isStarting = false;

async function start(edit, files = []) {
  if (isStarting) return;
  isStarting = true;
  if (files.length) tell(`Reading ${files.map((file) => file.name).join(", ")}…`);
  try {
    const { file, tab } = await (await upload("/start", edit, files)).json();
    location.assign(`${address("/", { file })}#${tab}`);
  } catch (error) {
    tellError(error);
  }
  isStarting = false;
}

onFiles(start);
document.addEventListener("click", (event) => {
  const { edit, valueFrom } = { ...event.target.closest("button")?.dataset };
  if (edit) start({ ...JSON.parse(edit), value: document.getElementById(valueFrom)?.value });
});
// The list of files may have changed since the browser kept this page.
addEventListener("pageshow", (event) => event.persisted && location.reload());
