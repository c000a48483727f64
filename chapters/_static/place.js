// Takes a link to its anchor, a search result to its passage, and Back or a reload to the
// page as it was left. After that it holds the reader's place while the rest arrives.
"use strict";

/** What this page remembers for as long as the tab is open. It works without, too. */
const tabMemory = {
  read(name) {
    try {
      return JSON.parse(sessionStorage.getItem(`${location.pathname} ${name}`));
    } catch {
      return null;
    }
  },
  write(name, value) {
    try {
      sessionStorage.setItem(`${location.pathname} ${name}`, JSON.stringify(value));
    } catch {}
  },
};

const keepingPlace = (() => {
  const passages = [...document.querySelectorAll(document.currentScript.dataset.passages)];
  const folds = [...document.querySelectorAll("article details")];
  const { code } = document.documentElement.dataset;
  const top = (element) => element.getBoundingClientRect().top;
  const inView = (element) => element?.getClientRects().length && top(element) >= 0 && top(element) < innerHeight;

  // Each address has its own, since a page may be in the history more than once.
  const place = () => `place ${location.search}${location.hash}`;

  function noteFolds() {
    const open = folds.map((fold) => fold.open);
    tabMemory.write(place(), { open, code: document.documentElement.dataset.code });
  }

  function reopenFolds() {
    const left = tabMemory.read(place());
    if (left?.open.length !== folds.length) return;
    folds.forEach((fold, k) => {
      // A choice of code that was made since then, on another page, stands.
      if (left.code === code || !fold.matches(".code")) fold.open = left.open[k];
    });
  }

  const found = passages[parseInt(new URLSearchParams(location.search).get("at"))];
  found?.classList.add("found");
  for (let fold = found; (fold = fold?.parentElement.closest("details")); ) fold.open = true;

  // A phone may drop a hidden tab without a pagehide.
  for (const leaving of ["pagehide", "visibilitychange"]) addEventListener(leaving, noteFolds);

  // After Back or a reload, the browser restores the reader's own place.
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate") {
    reopenFolds();
    return async (change) => change();
  }
  const goal = found ?? document.getElementById(location.hash.slice(1));
  if (found || scrollY === 0) goal?.scrollIntoView();

  /** Make a change to the layout, and leave what is being read where it was. */
  async function keepingPlace(change) {
    const held = scrollY > 0 && [goal, ...passages].find(inView);
    const before = held && top(held);
    await change();
    if (held) scrollBy(0, top(held) - before);
  }

  // The browser goes to the anchor, wherever the reader has got to: Firefox just after
  // the first of these events, and Chrome just after the second.
  for (const event of goal ? ["readystatechange", "DOMContentLoaded"] : []) {
    document.addEventListener(event, () => keepingPlace(() => new Promise(setTimeout)), { once: true });
  }
  return keepingPlace;
})();
