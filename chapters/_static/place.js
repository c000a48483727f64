// Takes a search result's link to its passage, and holds the reader's place afterwards.
"use strict";

const keepingPlace = (() => {
  const passages = [...document.querySelectorAll(document.currentScript.dataset.passages)];
  // After Back or a reload, the browser restores the reader's own place.
  const arriving = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  const found = passages[new URLSearchParams(location.search).get("at")];
  if (found instanceof Element) {
    found.classList.add("found");
    for (let fold = found; (fold = fold.parentElement.closest("details")); ) fold.open = true;
    if (arriving) found.scrollIntoView();
  }

  const top = (element) => element.getBoundingClientRect().top;
  const inView = (element) => element?.getClientRects().length && top(element) >= 0 && top(element) < innerHeight;

  /** Make a change to the layout, and leave what is being read where it was. */
  return async (change) => {
    const held = arriving && scrollY > 0 && [found, document.querySelector(":target"), ...passages].find(inView);
    const before = held && top(held);
    await change();
    if (held) scrollBy(0, top(held) - before);
  };
})();
