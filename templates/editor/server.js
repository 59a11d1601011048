// Requests to the editor's server, and the banner that tells of them.

const message = document.getElementById("message");
message.querySelector("button").addEventListener("click", () => tell(""));

export function tell(text, isError = false) {
  message.hidden = !text;
  message.classList.toggle("is-error", isError);
  message.querySelector("p").textContent = text;
}

// The server has said no. Any other error means that it could not be reached.
export class Refusal extends Error {}

export function tellError(error) {
  tell(error instanceof Refusal ? error.message : "The editor has stopped. Start it again.", true);
}

export function address(path, more = {}) {
  const query = new URLSearchParams(location.search);
  for (const [key, value] of Object.entries(more)) query.set(key, value);
  return `${path}?${query}`;
}

export async function ask(url, options) {
  const response = await fetch(url, options);
  if (response.ok) return response;
  const text = await response.text();
  throw response.status === 403 ? new Error(text) : new Refusal(text);
}

export async function upload(path, edit, files) {
  const query = { edit: JSON.stringify(edit), files: JSON.stringify(files.map((file) => [file.name, file.size])) };
  // Asked first without the content: a browser does not read a refusal while it is still sending.
  await ask(address("/limits", query));
  const contents = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => {
    throw new Refusal("The file cannot be read. Close it if another program has it open, and drop files, not folders.");
  });
  return ask(address(path, query), { method: "POST", body: new Blob(contents) });
}
