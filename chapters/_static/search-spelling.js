// Mends a query's spelling and spacing, with the book's own words as the dictionary.
"use strict";

/** The fewest slips that turn one word into the other: a letter added, lost or changed, or two swapped. */
function slipsBetween(typed, word) {
  const slips = [Array.from({ length: word.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= typed.length; i++) {
    slips[i] = [i];
    for (let j = 1; j <= word.length; j++) {
      const swapped = typed[i - 1] === word[j - 2] && typed[i - 2] === word[j - 1];
      slips[i][j] = Math.min(
        slips[i - 1][j] + 1,
        slips[i][j - 1] + 1,
        slips[i - 1][j - 1] + (typed[i - 1] === word[j - 1] ? 0 : 1),
        swapped ? slips[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return slips[typed.length][word.length];
}

class Dictionary {
  #counts = new Map();
  #commonestFirst;
  #book;

  constructor(passages) {
    for (const { spelling } of passages.flatMap(({ words }) => words)) {
      this.#counts.set(spelling, (this.#counts.get(spelling) ?? 0) + 1);
    }
    this.#commonestFirst = [...this.#counts.keys()].sort((a, b) => this.#counts.get(b) - this.#counts.get(a));
    this.#book = passages.map(({ phrase }) => phrase).join("");
  }

  /** The query with each word that the book lacks replaced by the nearest that it has. */
  mend(query) {
    const words = wordsOf(query);
    let mended = query;
    // From the right, so that the places of the other words hold.
    while (words.length) {
      const [word, before] = [words.pop(), words.at(-1)];
      const joined = before && this.#joined(before, word);
      const start = joined ? words.pop().start : word.start;
      const better = joined || this.#nearest(word.spelling);
      if (better) mended = mended.slice(0, start) + better + mended.slice(word.end);
    }
    return mended;
  }

  #has(text) {
    return this.#book.includes(phraseOf(wordsOf(text)));
  }

  /** "memory less" is "memoryless", unless the book has it as two words too. */
  #joined(first, second) {
    const whole = first.spelling + second.spelling;
    const isWord = /^[a-z]+$/.test(whole) && this.#has(whole);
    return isWord && !this.#has(`${first.spelling} ${second.spelling}`) ? whole : undefined;
  }

  #nearest(typed) {
    // A number, a symbol or a short word is near to too much.
    if (!/^[a-z]{4,}$/.test(typed) || this.#has(typed)) return undefined;
    const bySound = (word) => word.replaceAll("ph", "f");
    const near = this.#commonestFirst.filter((word) => word.length > 3 && Math.abs(word.length - typed.length) <= 2);
    // Two slips would turn most short words into some other.
    const mayBeFar = (word) => typed.length >= 7 && word[0] === typed[0];
    return (
      near.find((word) => slipsBetween(bySound(typed), bySound(word)) <= 1) ??
      this.#split(typed) ??
      this.#commonestFirst.find((word) => word.startsWith(typed)) ??
      near.find((word) => mayBeFar(word) && slipsBetween(typed, word) === 2)
    );
  }

  /** "closedform" is "closed form". */
  #split(typed) {
    for (let cut = 2; cut < typed.length - 1; cut++) {
      const halves = [typed.slice(0, cut), typed.slice(cut)];
      if (halves.every((half) => this.#counts.has(half)) && this.#has(halves.join(" "))) return halves.join(" ");
    }
    return undefined;
  }
}
