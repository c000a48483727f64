// The search page: loads the index, and lists what the query in the address finds.
"use strict";

(() => {
  const [AT_A_TIME, PASSAGES_EACH] = [10, 2];
  const [WORDS_BEFORE_HIT, WORDS_QUOTED] = [6, 22];

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  /** The stretch of a passage that has most of the query's words, with those marked. */
  function excerpt({ text, words }, patterns) {
    const patternAt = words.map((word) => patterns.find((pattern) => phraseOf([word]).includes(pattern)));
    const variety = (at) => new Set(patternAt.slice(at, at + patterns.length).filter(Boolean)).size;
    const hits = [...words.keys()].filter((at) => patternAt[at]);
    const [best] = [...hits].sort((a, b) => variety(b) - variety(a));
    const first = Math.max(0, Math.min(best - WORDS_BEFORE_HIT, words.length - WORDS_QUOTED));
    const last = first + WORDS_QUOTED;

    const parts = first ? ["… "] : [];
    let quotedTo = first ? words[first].start : 0;
    for (const at of hits.filter((at) => first <= at && at <= last)) {
      const { start, end } = words[at];
      parts.push(text.slice(quotedTo, start), element("mark", {}, text.slice(start, end)));
      quotedTo = end;
    }
    const isCut = last < words.length - 1;
    return [...parts, isCut ? `${text.slice(quotedTo, words[last].end)} …` : text.slice(quotedTo)];
  }

  function item({ title, page, passages }, patterns) {
    const link = (passage, ...content) => element("a", { href: page + passage.link }, ...content);
    const quotations = passages
      .filter(({ text }) => text !== title)
      .slice(0, PASSAGES_EACH)
      .map((passage) => element("p", { className: "context" }, link(passage, ...excerpt(passage, patterns))));
    return element("li", {}, link(passages[0], title), ...quotations);
  }

  function list(results, patterns) {
    const items = element("ul", { className: "search" });
    const more = element("button", { className: "btn btn-primary" }, "More results");
    more.onclick = () => {
      const shown = items.childElementCount;
      items.append(...results.slice(shown, shown + AT_A_TIME).map((result) => item(result, patterns)));
      if (shown) items.children[shown].firstChild.focus();
      more.hidden = items.childElementCount === results.length;
    };
    more.onclick();
    return [items, more];
  }

  function summary(count, typed, mended) {
    if (!wordsOf(typed).length) return `No results for “${typed}”. Single letters and the commonest words are left out.`;
    if (!count) return `No results for “${typed}”.`;
    const found = `${count} result${count === 1 ? "" : "s"} for “${mended}”`;
    return mended === typed ? `${found}.` : `${found}, the nearest in the book to “${typed}”.`;
  }

  function search(typed, status) {
    const entries = ENTRIES.map(readEntry);
    const mended = new Dictionary(entries.flatMap(({ passages }) => passages)).mend(typed);
    // The index names a call without its package.
    const query = mended.replace(/robbins_lib\.(?=\w)/, "");
    const results = rank(entries, query);
    status.textContent = summary(results.length, typed, mended);
    status.after(...list(results, wordsOf(query).map(patternOf)));
  }

  const typed = new URLSearchParams(location.search).get("q")?.trim();
  if (!typed) return;
  for (const box of document.querySelectorAll("input[name=q]")) box.value = typed;
  const status = element("p", { className: "search-summary", role: "status" }, "Searching…");
  const index = element("script", {
    src: "search-entries.js",
    onload: () => search(typed, status),
    onerror: () => (status.textContent = "The search could not load its index. Check the connection, and try again."),
  });
  document.querySelector("#search-results").append(status, index);
})();
