// Takes a link to its anchor, or a search result to its passage, and after that holds the
// reader's place while the rest of the page arrives.
"use strict";

const keepingPlace = (() => {
  const passages = [...document.querySelectorAll(document.currentScript.dataset.passages)];
  const found = passages[parseInt(new URLSearchParams(location.search).get("at"))];
  found?.classList.add("found");
  for (let fold = found; (fold = fold?.parentElement.closest("details")); ) fold.open = true;

  // After Back or a reload, the browser restores the reader's own place.
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate") return async (change) => change();
  const goal = found ?? document.getElementById(location.hash.slice(1));
  if (found || scrollY === 0) goal?.scrollIntoView();

  const top = (element) => element.getBoundingClientRect().top;
  const inView = (element) => element?.getClientRects().length && top(element) >= 0 && top(element) < innerHeight;

  /** Make a change to the layout, and leave what is being read where it was. */
  async function keepingPlace(change) {
    const held = scrollY > 0 && [goal, ...passages].find(inView);
    const before = held && top(held);
    await change();
    if (held) scrollBy(0, top(held) - before);
  }

  // Just after this, the browser goes to the anchor, wherever the reader has got to.
  if (goal) addEventListener("DOMContentLoaded", () => keepingPlace(() => new Promise(setTimeout)));
  return keepingPlace;
})();
