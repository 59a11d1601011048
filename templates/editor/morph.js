// Brings a region in line with new HTML in place, so that focus, caret and scrolling stay.

export function morph(region, html, isBeingEdited) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const fields = () => region.querySelectorAll("input:not([type=file]), select, textarea");
  const isOwn = (field) => isBeingEdited(field) || !field.closest("[data-edit]");
  const kept = new Map([...fields()].filter(isOwn).map((field) => [field, [field.value, field.checked]]));
  morphChildren(region, template.content);
  for (const field of fields()) {
    const given = field.options ? (field.querySelector("[selected]") ?? field.options[0]).value : field.defaultValue;
    const [value, checked] = kept.get(field) ?? [given, field.defaultChecked];
    if (field.value !== value) field.value = value;
    if (field.selectedIndex < 0) field.value = given;
    if (field.checked !== checked) field.checked = checked;
  }
}

const kind = (node) => (node.id ? `${node.nodeName}#${node.id}` : node.nodeName);

export function morphChildren(old, fresh) {
  const waiting = new Map();
  for (const child of old.childNodes) {
    if (!waiting.has(kind(child))) waiting.set(kind(child), []);
    waiting.get(kind(child)).push(child);
  }
  const pairs = [...fresh.childNodes].map((child) => [waiting.get(kind(child))?.shift(), child]);
  for (const left of waiting.values()) left.forEach((child) => child.remove());
  let next = old.firstChild;
  for (const [own, child] of pairs) {
    // Moving an element would take its focus and its scrolling, so what stands before it moves.
    while (own?.nodeType === Node.ELEMENT_NODE && own !== next) {
      const other = next;
      next = next.nextSibling;
      old.append(other);
    }
    if (own && own === next) next = next.nextSibling;
    else old.insertBefore(own ?? child, next);
    if (own && !own.isEqualNode(child)) morphNode(own, child);
  }
}

function morphNode(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.data = fresh.data;
    return;
  }
  // The user opens and closes a <details>. The server only opens one, when it first has cause to.
  if (fresh.hasAttribute("data-open") && !old.hasAttribute("data-open")) old.open = true;
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && name !== "open") old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
}
