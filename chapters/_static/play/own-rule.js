// A box in which the reader writes a rule. own-rule-worker.js plays it.
"use strict";

(() => {
  const { html, mount } = Drawing;
  const { starters, games, generator } = FORMULAS.ownRule;
  const WORKER = new URL("own-rule-worker.js", document.currentScript.src);
  const KEY = "robbins-own-rule";
  const OWN = "your last edit";

  const choice = (names) => html("select", { autocomplete: "off" }, ...names.map((name) => html("option", {}, name)));
  const start = choice([...Object.keys(starters), OWN]);
  const size = choice(Object.keys(games));
  const code = html("textarea", {
    "aria-label": "Your rule, in Python",
    rows: 8, spellcheck: false, autocapitalize: "off", autocomplete: "off",
  });
  const [run, stop] = ["Run", "Stop"].map((name) => html("button", { type: "button" }, name));
  const status = html("p", { role: "status" });
  const scores = html("dl", { class: "scores" });
  const printed = html("pre", { hidden: "" });

  let saved = { start: start.value, n: "10", text: starters[start.value] };
  let worker = null;
  try {
    Object.assign(saved, JSON.parse(localStorage.getItem(KEY)));
  } catch {} // With no storage, the box still works.

  function save(changes) {
    Object.assign(saved, changes);
    try {
      localStorage.setItem(KEY, JSON.stringify(saved));
    } catch {}
  }

  function restore() {
    [start.value, size.value] = [saved.start, saved.n];
    code.value = starters[saved.start] ?? saved.text;
  }

  /** As the library prints it: the error is rounded up at its first digit. */
  function average([sum, squares], count) {
    const mean = sum / count;
    const error = Math.sqrt(Math.max(squares / count - mean ** 2, 0) / (count - 1));
    if (error === 0) return `${mean} ± 0`;
    const places = Math.max(0, -Math.floor(Math.log10(error)));
    const shown = Math.ceil(error * 10 ** places) / 10 ** places;
    return `${mean.toFixed(places)} ± ${shown.toFixed(places)}`;
  }

  function showScores(n, { count, rank, behind }) {
    const rows = [
      ["Your average rank", average(rank, count)],
      [`The best possible, v(${n})`, games[n].best.toFixed(4)],
      ["Behind the memoryless rule", average(behind, count)],
      ["Games played", count.toLocaleString("en")],
    ];
    scores.replaceChildren(...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
  }

  function end(message) {
    worker?.terminate();
    worker = null;
    status.textContent = message;
  }

  function begin() {
    if (location.protocol === "file:") {
      return end("A page opened from disk cannot run Python. Use make serve, and open it there.");
    }
    const n = Number(size.value);
    end("Playing. The errors shrink until you press Stop.");
    scores.replaceChildren();
    printed.hidden = true;
    worker = new Worker(WORKER);
    worker.onerror = (event) => {
      event.preventDefault();
      end(`The box could not run. ${event.message ?? "Check the connection, and try again."}`);
    };
    worker.onmessage = ({ data }) => {
      if (data.printed) Object.assign(printed, { hidden: false, textContent: data.printed });
      if (data.count) showScores(n, data);
      if (data.mistake) {
        scores.replaceChildren();
        end(data.mistake);
      }
    };
    worker.postMessage({ source: code.value, n, games, generator });
  }

  start.addEventListener("change", () => {
    save({ start: start.value });
    restore();
  });
  size.addEventListener("change", () => save({ n: size.value }));
  code.addEventListener("input", () => save({ start: (start.value = OWN), text: code.value }));
  code.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) begin();
  });
  run.addEventListener("click", begin);
  stop.addEventListener("click", () => {
    if (worker) end(scores.firstChild ? "Stopped." : "Stopped before any score. Does a loop never end?");
  });

  restore();
  mount(
    "own-rule",
    "Write a rule, and score it",
    html("div", { class: "sizes" }, html("label", {}, "Start from ", start), html("label", {}, "Draws, n ", size)),
    code,
    html("div", { class: "buttons" }, run, stop),
    status,
    scores,
    printed,
  );
})();
