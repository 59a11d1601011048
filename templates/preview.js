// The report is swapped in place, not reloaded, so the page keeps its scroll position.
const [stopped, bar, report] = ["stopped", "bar", "report"].map((name) => document.getElementById(`preview-${name}`));
const events = new EventSource("/events");
let shown = "";
let styles = [];

function show(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const fresh = [...page.head.querySelectorAll("style")];
  const text = (sheets) => sheets.map((sheet) => sheet.textContent).join();
  const top = window.scrollY;
  if (text(fresh) !== text(styles)) {
    styles.forEach((sheet) => sheet.remove());
    document.head.append(...(styles = fresh));
  }
  document.title = page.title;
  report.replaceChildren(...page.body.childNodes);
  window.scrollTo(0, top);
}

events.onmessage = (event) => {
  const state = JSON.parse(event.data);
  stopped.hidden = true;
  bar.innerHTML = state.bar;
  report.classList.toggle("out-of-date", bar.querySelector(".problem") !== null);
  if (state.report !== shown) show((shown = state.report));
};

events.onerror = () => {
  stopped.hidden = false;
  report.classList.add("out-of-date");
};
