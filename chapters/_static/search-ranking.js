// Chooses and orders the entries of the index that chapters/_ext/search.py writes.
"use strict";

/** An entry, with its text and its terms read as words. */
function readEntry(entry) {
  const phrases = (terms) => terms.map((term) => phraseOf(wordsOf(term)));
  const passages = entry.passages.map((passage) => {
    const words = wordsOf(passage.text);
    return { ...passage, words, phrase: phraseOf(words), terms: phrases(passage.terms) };
  });
  return { ...entry, passages, terms: phrases(entry.terms) };
}

const rank = (() => {
  // A passage's weight is 1 for prose, and 7 for a title.
  const POINTS = { introducesTerm: 40, explainsTerm: 20, partOfTerm: 3, wordsInOrder: 2 };
  const bestFirst = (a, b) => b.score - a.score;

  function scoreOf(passage, { patterns, phrase }) {
    const share = patterns.filter((pattern) => passage.phrase.includes(pattern)).length / patterns.length;
    if (share < 1) return share / 10;
    let score = passage.weight;
    if (passage.phrase.includes(phrase)) score *= POINTS.wordsInOrder;
    if (passage.terms.includes(phrase)) score += POINTS.explainsTerm;
    else if (passage.terms.some((term) => term.includes(phrase))) score += POINTS.partOfTerm;
    return score;
  }

  /** An entry is as good as its best passage, and a little better for having others. */
  function resultOf(entry, sought) {
    const passages = entry.passages
      .map((passage) => ({ ...passage, score: scoreOf(passage, sought) }))
      .filter(({ score }) => score > 0)
      .sort(bestFirst);
    const whole = passages.filter(({ phrase }) => sought.patterns.every((pattern) => phrase.includes(pattern)));
    let score = passages[0].score + Math.log1p(whole.length);
    if (entry.terms.includes(sought.phrase)) score += POINTS.introducesTerm;
    return { ...entry, passages: whole.length ? whole : passages, score };
  }

  /** The book before the library, but a call with just that name among the first three. */
  function bookFirst(results, query) {
    const book = results.filter(({ inLibrary }) => !inLibrary);
    const library = results.filter(({ inLibrary }) => inLibrary);
    const name = query.replace("()", "").trim();
    const typedAsCode = /[_.(]/.test(query);
    const named = library.findIndex(({ title }) => title === name || (typedAsCode && title.endsWith(`.${name}`)));
    if (named >= 0) book.splice(typedAsCode ? 0 : 2, 0, ...library.splice(named, 1));
    return [...book, ...library];
  }

  /** The entries that have every word of the query, each with its best passages first. */
  return function rank(entries, query) {
    const words = wordsOf(query);
    if (!words.length) return [];
    const sought = { patterns: words.map(patternOf), phrase: phraseOf(words) };
    const results = entries
      .filter(({ passages }) => sought.patterns.every((pattern) => passages.some(({ phrase }) => phrase.includes(pattern))))
      .map((entry) => resultOf(entry, sought));
    return bookFirst(results.sort(bestFirst), query);
  };
})();
