// Lists what Sphinx finds: the chapters first, and each result with a passage from
// SEARCH_TEXT, which chapters/_ext/search.py writes.
(() => {
  const LIBRARY = "chapters/library";
  const [SENTENCE, FRAGMENT] = [0, 1];
  const WORD = /([\p{Letter}\p{Number}_]+)/u;
  const stemmer = new Stemmer();

  // As in the index, a whole word counts for more than part of one.
  function likeness(word, term) {
    word = word.toLowerCase();
    if (word[0] === term[0] && stemmer.stemWord(word) === term) return 2;
    return term.length > 2 && word.includes(term) ? 1 : 0;
  }

  function score(text, terms) {
    const words = text.split(WORD);
    const best = (term) => Math.max(...words.map((word) => likeness(word, term)));
    return terms.reduce((sum, term) => sum + best(term), 0);
  }

  const within = (page, place) =>
    page.passages.slice(...place.span).map(([kind, text]) => ({ kind, text }));

  function opening(page, place) {
    const passages = within(page, place);
    return passages.find(({ kind }) => kind === SENTENCE) ?? passages[0];
  }

  // Prose with the terms, or else the prose under a heading with them, or else a table
  // or code.
  function bestPassage(page, place, terms) {
    const matches = within(page, place)
      .map((passage) => ({ ...passage, score: score(passage.text, terms) }))
      .filter((passage) => passage.score)
      .sort((a, b) => b.score - a.score || a.kind - b.kind);
    const sections = place === page.places[""] ? Object.values(page.places) : [place];
    const headed = sections.find(({ title }) => title && score(title, terms));
    const choices = [...matches, headed && opening(page, headed)].filter(Boolean);
    return choices.find(({ kind }) => kind <= FRAGMENT) ?? choices[0] ?? opening(page, place);
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const highlighted = (text, terms) =>
    text.split(WORD).map((word) =>
      terms.some((term) => likeness(word, term))
        ? element("span", { className: "highlighted" }, word)
        : word,
    );

  function item([name, objectName, anchor, objectKind], terms) {
    const page = SEARCH_TEXT[name];
    const top = page.places[""];
    const place = page.places[anchor] ?? top;
    const path = place === top ? [top.title] : [top.title, place.title ?? anchor.slice(1)];
    const href = name + DOCUMENTATION_OPTIONS.LINK_SUFFIX + anchor;
    const passage = place.title ? bestPassage(page, place, terms) : within(page, place)[0];
    return element(
      "li",
      {},
      element("a", { href }, objectKind ? objectName : path.join(" > ")),
      objectKind ? ` (${objectKind.split(",")[0]})` : "",
      element("p", { className: "context" }, ...highlighted(passage?.text ?? "", terms)),
    );
  }

  // Equally good chapters keep the order of the book.
  function inOrder([a, , , , aScore], [b, , , , bScore]) {
    if (a === LIBRARY || b === LIBRARY) return (a === LIBRARY) - (b === LIBRARY);
    return bScore - aScore || a.localeCompare(b);
  }

  Search.query = (query) => {
    const parsed = Search._parseQuery(query);
    const terms = [...parsed[1]];
    // Sphinx puts the best last, and finds some places twice.
    const results = new Map();
    for (const result of Search._performSearch(...parsed).reverse()) {
      const place = result[0] + result[2];
      if (!results.has(place)) results.set(place, result);
    }
    const ordered = [...results.values()].sort(inOrder);
    Search.output.append(...ordered.map((result) => item(result, terms)));
    _finishSearch(ordered.length);
  };
})();
