// Lists what Pagefind finds in the index that chapters/_ext/search.py makes. Pagefind
// needs a server, so from the disk Sphinx's own search stays.
"use strict";

(() => {
  if (location.protocol === "file:") {
    // Sphinx would look "constructor" up on Object, and try to fetch each page it finds.
    const bare = { __proto__: null, hasOwnProperty: Object.prototype.hasOwnProperty };
    for (const words of ["terms", "titleterms"]) Object.setPrototypeOf(Search._index[words], bare);
    DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
    return;
  }
  const [AT_A_TIME, PASSAGES_EACH] = [10, 2];

  // The index has h₂, where people type h2 or h_2.
  const asIndexed = (query) =>
    query
      .replace(/(?<![\p{L}\d_])(\p{L})_?\{?(\d)\}?(?![\d.])/gu, (_, name, k) => name + "₀₁₂₃₄₅₆₇₈₉"[k])
      .replace(/\\?sqrt(?=[({\d])/g, " √")
      .replace(/robbins_lib\.|\(\)|\.(?!\w)/g, "")
      .trim();

  // Pagefind shortens a word until it matches, which would take "xyzzy" for x.
  function resembles({ content, locations, meta }, query) {
    const bare = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const words = content.split(" ");
    const hits = bare(meta.title + locations.map((at) => words[at]));
    const starts = bare(query).match(/(?<![a-z])[a-z]{3}(?=[a-z])|\d+\.\d+/g) ?? [];
    return starts.every((start) => hits.includes(start));
  }

  /** The book before the library, but a call with just that name among the first three. */
  async function find(query, typedAsCode) {
    const pagefind = await import(new URL("pagefind/pagefind.js", location));
    await pagefind.options({ ranking: { pageLength: 0.3, termSaturation: 2 } });
    async function within(part) {
      const { results } = await pagefind.search(query, { filters: { part } });
      return results.length && resembles(await results[0].data(), query) ? results : [];
    }
    const [book, library] = [await within("book"), await within("library")];
    const calls = await Promise.all(library.slice(0, AT_A_TIME).map((result) => result.data()));
    const named = calls.findIndex(({ meta }) => meta.title === query || (typedAsCode && meta.title.endsWith(`.${query}`)));
    if (named >= 0) book.splice(typedAsCode ? 0 : 2, 0, ...library.splice(named, 1));
    return [...book, ...library];
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function item({ meta, anchors, sub_results }, terms) {
    // A passage with more of the query's words comes first, and then a weightier one.
    const words = ({ excerpt }) => Math.min(terms, new Set(excerpt.toLowerCase().match(/<mark>[^<]{1,4}/g)).size);
    const weight = (passage) => Math.max(...passage.weighted_locations.map((at) => at.balanced_score));
    const passages = sub_results.filter(({ anchor }) => anchor).sort((a, b) => words(b) - words(a) || weight(b) - weight(a));
    const quotations = passages
      .filter(({ title }) => title !== meta.title)
      .slice(0, PASSAGES_EACH)
      .map(({ anchor, excerpt }) => element("p", { className: "context" }, element("a", { href: anchor.id, innerHTML: excerpt })));
    return element("li", {}, element("a", { href: (passages[0]?.anchor ?? anchors[0]).id }, meta.title), ...quotations);
  }

  async function list(query, status) {
    const results = await find(asIndexed(query), /[_.(]/.test(query));
    const count = results.length;
    const items = element("ul", { className: "search" });
    const more = element("button", { className: "btn btn-primary" }, "More results");
    more.onclick = async () => {
      const found = await Promise.all(results.splice(0, AT_A_TIME).map((result) => result.data()));
      const added = found.map((each) => item(each, query.trim().split(/\s+/).length));
      items.append(...added);
      if (document.activeElement === more) added[0]?.firstChild.focus();
      more.hidden = !results.length;
    };
    await more.onclick();
    status.after(items, more);
    return `${count || "No"} result${count === 1 ? "" : "s"} for “${query}”.`;
  }

  Search.performSearch = async (query) => {
    const status = element("p", { className: "search-summary", role: "status" });
    document.querySelector("#search-results").append(status);
    status.textContent = await list(query, status).catch(
      () => "The search could not load its index. Check the connection, and try again.",
    );
  };
})();
