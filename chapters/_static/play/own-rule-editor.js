// The text of the reader's rules: starters, edits kept in the browser, and indenting.
"use strict";

const RuleEditor = (() => {
  const { html } = Drawing;
  const { starters } = FORMULAS.ownRule;
  const KEY = "robbins-own-rule";
  const INDENT = "    ";

  const start = html("select", { autocomplete: "off" });
  const code = html("textarea", {
    "aria-label": "Your rule, in Python",
    rows: 8, spellcheck: false, autocapitalize: "off", autocomplete: "off",
  });
  const saved = { start: Object.keys(starters)[0], n: "10", edits: {} };
  let shown; // The text before the latest keystroke.

  /** Storage is read before each write, since another tab may have added to it. */
  function load() {
    try {
      const { text, ...stored } = JSON.parse(localStorage.getItem(KEY));
      // Version 1 stored a single edit.
      Object.assign(saved, text && { edits: { "your last edit": text } }, stored);
    } catch {} // With no storage, the box still works.
  }

  function store() {
    try {
      localStorage.setItem(KEY, JSON.stringify(saved));
    } catch {}
  }

  function remember(changes) {
    load();
    Object.assign(saved, changes);
    store();
  }

  function list() {
    const names = Object.keys({ ...starters, ...saved.edits });
    start.replaceChildren(...names.map((name) => html("option", {}, name)));
    start.value = names.includes(saved.start) ? saved.start : names[0];
  }

  function open() {
    list();
    code.value = shown = starters[start.value] ?? saved.edits[start.value];
  }

  function unusedName() {
    let number = 1;
    while (`your rule ${number}` in saved.edits) number++;
    return `your rule ${number}`;
  }

  /** An edit replaces only the text that it was made from. Any other gets a new name. */
  function keepEdit() {
    load();
    const isOwn = saved.edits[start.value] === shown;
    saved.start = isOwn ? start.value : unusedName();
    saved.edits[saved.start] = shown = code.value;
    store();
    list();
  }

  function switchRule() {
    load();
    saved.start = start.value;
    saved.edits = Object.fromEntries(Object.entries(saved.edits).filter(([, text]) => text.trim()));
    store();
    open();
  }

  /** execCommand, unlike a new value, leaves the browser's Undo working. */
  function indent(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const { selectionStart: from, selectionEnd: to } = code;
    const line = code.value.slice(0, from).split("\n").at(-1);
    const [margin] = line.match(/^[ \t]*/);
    if (event.key === "Enter") {
      event.preventDefault();
      const opensBlock = /^[^#]*:\s*(#.*)?$/.test(line);
      document.execCommand("insertText", false, `\n${margin}${opensBlock ? INDENT : ""}`);
    } else if (event.key === "Backspace" && from === to && /^( {4})+$/.test(line)) {
      code.selectionStart = from - INDENT.length;
    }
  }

  start.addEventListener("change", switchRule);
  code.addEventListener("input", keepEdit);
  code.addEventListener("keydown", indent);
  load();
  open();
  return { start, code, saved, remember };
})();
