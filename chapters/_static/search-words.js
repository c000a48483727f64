// What the search takes for a word. The book and the query are read in the same way, so
// punctuation, capitals, accents, endings and American spellings make no difference.
"use strict";

const { wordsOf, stemOf } = (() => {
  const KINDS_OF_WORD = [
    /\d+[a-z]?\.\d+|\d+\/(?:\d+|[a-z]\b)/u, // 2.294, 7b.1, 7/3, 1/e
    /\d+(?:,\d{3})*(?:[a-z]\b)?/u, // 13, 3,000, 7b
    /\p{L} ?\( ?\d+ ?\)|\p{L}\(\p{L}\)/u, // v(10), v(n)
    /\p{L}_?\{?[\d₀-₉]+\}?|\p{L}_\p{L}\b/u, // h₂, h2, h_2, h_{2}, M_k
    /[\p{L}\p{M}]+(?:['’]\p{L}+)?|√/u,
  ];
  const WORD = new RegExp(KINDS_OF_WORD.map(({ source }) => source).join("|"), "giu");
  const FILLERS = new Set(
    `about an and are as at be by can did do does for from how in is it me my of on or
    that the this to was what when where which who why with you`.split(/\s+/),
  );
  // The stemmer knows American endings only.
  const TO_AMERICAN = [
    [/(?<=...[iy])s(?=[aei])/, "z"],
    [/(?<=...)our/, "or"],
    [/tre(?=s?$)/, "ter"],
    [/^centred/, "centered"],
    [/^programme/, "program"],
    [/^licence/, "license"],
    [/^grey/, "gray"],
  ];

  const plain = (written) =>
    written
      .normalize("NFKD")
      .toLowerCase()
      .replace("√", "sqrt")
      .replace(/['’]s$|[^\p{L}\d./]/gu, "");

  const stemmer = new Stemmer();
  const stems = new Map();

  function stemOf(spelling) {
    if (!stems.has(spelling)) {
      const american = TO_AMERICAN.reduce((word, change) => word.replace(...change), spelling);
      stems.set(spelling, stemmer.stemWord(american));
    }
    return stems.get(spelling);
  }

  /** The words of a text and their places, without fillers and lone Latin letters. */
  function wordsOf(text) {
    return [...text.matchAll(WORD)]
      .map(({ 0: written, index }) => ({ spelling: plain(written), start: index, end: index + written.length }))
      .filter(({ spelling }) => !FILLERS.has(spelling) && !/^[a-z]?$/.test(spelling));
  }

  return { wordsOf, stemOf };
})();

/** Stems between spaces, so that `includes` finds a whole word or a phrase. */
const phraseOf = (words) => ` ${words.map(({ spelling }) => stemOf(spelling)).join(" ")} `;

/** What a phrase must include to hold this word. A decimal may go on: 1.49 finds 1.4933. */
const patternOf = (word) => (word.spelling.includes(".") ? phraseOf([word]).trimEnd() : phraseOf([word]));
