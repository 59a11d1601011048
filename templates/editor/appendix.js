// The appendix, in a frame that runs no scripts. It is swapped in place, and keeps its scrolling.

import { morphChildren } from "./morph.js";
import { Refusal, address, ask } from "./server.js";

const PAGE_WIDTH_PX = 820;
const [paper, frame, outOfDate] = ["paper", "appendix", "out-of-date"].map((id) => document.getElementById(id));
let shown = "";
let wanted = "";
let asked = "";
let isAsking = false;

// `evaluation` names the results that the page shows, and is empty while it has none.
export async function showAppendix(evaluation) {
  wanted = evaluation;
  if (isAsking) return;
  isAsking = true;
  while (asked !== wanted) {
    asked = wanted;
    try {
      if (asked) draw(await (await ask(address("/appendix"))).text());
      markStale(wanted && asked ? "" : "Out of date");
    } catch (error) {
      markStale(error instanceof Refusal && asked === wanted ? error.message : "Out of date");
      if (!(error instanceof Refusal)) asked = wanted = "";
    }
  }
  isAsking = false;
}

function markStale(why) {
  paper.hidden &&= !why || !wanted;
  paper.classList.toggle("is-stale", Boolean(why));
  outOfDate.hidden = !why;
  outOfDate.textContent = why;
}

function draw(html) {
  if (html === shown) return;
  const own = frame.contentDocument;
  paper.hidden = false;
  if (!shown) {
    own.open();
    own.write("<!DOCTYPE html><html lang=en><head></head><body></body></html>");
    own.close();
    for (const type of ["dragover", "drop"]) own.addEventListener(type, (event) => event.preventDefault());
    own.addEventListener("click", followLink);
    // Only the parts in view are laid out.
    const lazy = new frame.contentWindow.CSSStyleSheet();
    lazy.replaceSync("main > section + section { content-visibility: auto; contain-intrinsic-block-size: auto 2000px }");
    own.adoptedStyleSheets = [lazy];
    fit();
  }
  const page = new DOMParser().parseFromString((shown = html), "text/html");
  const styles = (holder) => [...holder.head.querySelectorAll("style")];
  const text = (holder) => styles(holder).map((sheet) => sheet.textContent).join();
  if (text(page) !== text(own)) own.head.replaceChildren(...styles(page));
  morphChildren(own.body, page.body);
}

function followLink(event) {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  frame.contentDocument.getElementById(link.hash.slice(1))?.scrollIntoView();
}

function fit() {
  const zoom = String(Math.min(1, paper.clientWidth / PAGE_WIDTH_PX));
  const { style } = frame.contentDocument.documentElement;
  if (style.zoom !== zoom) style.zoom = zoom;
}

new ResizeObserver(() => shown && fit()).observe(paper);
