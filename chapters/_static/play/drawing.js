// What the interactives are built from: elements, sliders and small SVG plots.
// These are classic scripts, because a browser loads no modules from a file:// page.
"use strict";

const Drawing = (() => {
  const WIDTH = 340;
  const MARGIN = { left: 46, right: 14, top: 22, bottom: 42 };
  let plotCount = 0;

  function filled(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
      node.setAttribute(name, value);
    }
    node.append(...children);
    return node;
  }

  const html = (tag, attributes = {}, ...children) =>
    filled(document.createElement(tag), attributes, children);

  const svg = (tag, attributes = {}, ...children) =>
    filled(
      document.createElementNS("http://www.w3.org/2000/svg", tag),
      attributes,
      children,
    );

  const subscript = (text) => `${text}`.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);

  /** Put an interactive in the place of the cells that have its tag. */
  function mount(name, label, ...children) {
    const panel = html("div", { class: "play", role: "group", "aria-label": label });
    for (const [role, color] of Object.entries(FORMULAS.colors)) {
      panel.style.setProperty(`--${role}`, color);
    }
    panel.append(...children);
    const cells = [...document.querySelectorAll(`.tag_play-${name}`)];
    keepingPlace(() => {
      for (const cell of cells) cell.classList.add("still");
      cells.at(-1).after(panel);
    });
  }

  function slider(label, start, onInput) {
    const value = tabMemory.read(label) ?? start;
    // With autocomplete, Back would restore the slider and not the plots.
    const input = html("input", { type: "range", min: 0, max: 1, step: 0.01, value, autocomplete: "off" });
    const shown = html("span", { "aria-hidden": true });
    function show() {
      shown.textContent = input.valueAsNumber.toFixed(2);
      tabMemory.write(label, input.valueAsNumber);
    }
    input.addEventListener("input", () => {
      show();
      onInput();
    });
    show();
    return {
      row: html("label", { class: "slider" }, label, input, shown),
      get: () => input.valueAsNumber,
      set(to) {
        input.value = to; // The input rounds to its step and stays in its range.
        show();
      },
    };
  }

  /** A plot whose methods take data coordinates. `reset` must come first. */
  class Plot {
    constructor(label, across, up, height = 300) {
      this.node = svg("svg", {
        viewBox: `0 0 ${WIDTH} ${height}`,
        role: "img",
        "aria-label": label,
      });
      Object.assign(this, { across, up, height, clip: `play-clip-${plotCount++}` });
      this.box = {
        x: MARGIN.left,
        y: MARGIN.top,
        width: WIDTH - MARGIN.left - MARGIN.right,
        height: height - MARGIN.top - MARGIN.bottom,
      };
    }

    reset(xRange, yRange, xTicks, yTicks) {
      Object.assign(this, { xRange, yRange });
      const { x, y, width, height } = this.box;
      this.inside = svg("g", { "clip-path": `url(#${this.clip})` });
      this.node.replaceChildren(
        svg("clipPath", { id: this.clip }, svg("rect", this.box)),
        this.inside,
        svg("path", { class: "axis", d: `M${x} ${y}v${height}h${width}` }),
        svg("text", { x: x + width / 2, y: this.height - 10 }, this.across),
        svg("text", { transform: `translate(9 ${y + height / 2}) rotate(-90)` }, this.up),
      );
      for (const tick of xTicks) this.text([tick, yRange[0]], tick, "", [0, 13]);
      for (const tick of yTicks) this.text([xRange[0], tick], tick, "end", [-6, 0]);
    }

    toScreen([across, up]) {
      const share = (value, [from, to]) => (value - from) / (to - from);
      const { x, y, width, height } = this.box;
      return [
        x + width * share(across, this.xRange),
        y + height * (1 - share(up, this.yRange)),
      ];
    }

    fromPointer({ clientX, clientY }) {
      const between = (share, [from, to]) => from + share * (to - from);
      const { x, y, width, height } = this.box;
      const at = new DOMPoint(clientX, clientY).matrixTransform(
        this.node.getScreenCTM().inverse(),
      );
      return [
        between((at.x - x) / width, this.xRange),
        between(1 - (at.y - y) / height, this.yRange),
      ];
    }

    line(points, kind) {
      const places = points.map((point) => this.toScreen(point)).join(" ");
      return this.inside.appendChild(svg("polyline", { class: kind, points: places }));
    }

    /** A dotted vertical line, named along the top edge. */
    mark(across, name, side = "") {
      const [bottom, top] = this.yRange;
      this.line([[across, bottom], [across, top]], "guide");
      this.text([across, top], name, side, [0, -10]);
    }

    dot(point, kind = "", r = 5) {
      const [cx, cy] = this.toScreen(point);
      this.node.append(svg("circle", { class: kind, cx, cy, r }));
    }

    text(point, words, kind = "", [dx, dy] = [0, 0]) {
      const [x, y] = this.toScreen(point);
      const attributes = { class: kind, x: x + dx, y: y + dy };
      return this.node.appendChild(svg("text", attributes, words));
    }
  }

  function graph(of, from, to, steps = 60) {
    return Array.from({ length: steps + 1 }, (_, step) => {
      const x = from + ((to - from) * step) / steps;
      return [x, of(x)];
    });
  }

  return { html, subscript, mount, slider, Plot, graph, UNIT_TICKS: [0, 0.5, 1] };
})();
