// Four draws: drag (x1, x2) over the regions, with G beside it.
"use strict";

(() => {
  const { html, mount, slider, subscript } = Drawing;
  const { position, caseName, costPlot, drawCost } = Positions;
  const { regionPlot, drawRegions } = Regions;
  const PLACES = {
    B1: "the vertex of the left parabola",
    A1: "the corner at the smaller past value",
    B2: "the vertex of the middle parabola",
    A2: "the corner at the larger past value",
    B3: "the vertex of the right parabola",
  };
  const HEIGHT = 255; // Both plots and the status then fit on a phone.
  const FINGER = 28; // Its reach, in pixels.
  const ARROWS = {
    ArrowLeft: [-0.01, 0],
    ArrowRight: [0.01, 0],
    ArrowDown: [0, -0.01],
    ArrowUp: [0, 0.01],
  };

  const map = regionPlot("The five regions. Drag the point, or move it with the arrow keys.", HEIGHT);
  const cost = costPlot(HEIGHT);
  const draws = [slider("first draw x₁", 0.25, update), slider("second draw x₂", 0.65, update)];
  const report = html("p", { role: "status", class: "report between" });

  function update() {
    const history = draws.map((draw) => draw.get());
    const { threshold, value } = position(4, history);
    const name = caseName(history);
    drawRegions(map);
    map.dot(history, "handle", 8);
    drawCost(cost, history);
    report.replaceChildren(
      html("strong", {}, `Region ${subscript(name)}.`),
      ` The minimum is ${PLACES[name]}: h₃\u00a0=\u00a0${threshold.toFixed(3)},`,
      ` for an expected rank of ${value.toFixed(3)}.`,
    );
  }

  function moveTo(point) {
    draws.forEach((draw, k) => draw.set(point[k]));
    update();
  }

  map.node.classList.add("draggable");
  map.node.setAttribute("role", "application");
  map.node.setAttribute("tabindex", 0);
  // A finger drags the point only if it starts on it. Anywhere else it scrolls, or taps.
  function onThePoint({ clientX, clientY }) {
    const { x, y, width, height } = map.node.querySelector(".handle").getBoundingClientRect();
    return Math.hypot(clientX - x - width / 2, clientY - y - height / 2) < FINGER;
  }
  map.node.addEventListener("touchstart", (event) => {
    if (onThePoint(event.touches[0])) event.preventDefault();
  }, { passive: false });
  map.node.addEventListener("click", (event) => moveTo(map.fromPointer(event)));
  map.node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (event.pointerType === "touch" && !onThePoint(event)) {
      return map.node.releasePointerCapture(event.pointerId);
    }
    map.node.setPointerCapture(event.pointerId);
    moveTo(map.fromPointer(event));
  });
  map.node.addEventListener("pointermove", (event) => {
    if (map.node.hasPointerCapture(event.pointerId)) moveTo(map.fromPointer(event));
  });
  map.node.addEventListener("keydown", (event) => {
    const step = ARROWS[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation(); // Sphinx can turn the page on an arrow key.
    moveTo(draws.map((draw, k) => draw.get() + step[k]));
  });

  update();
  const plots = html("div", { class: "pair" }, map.node, report, cost.node);
  mount("four-draws", "Explore four draws", plots, ...draws.map(({ row }) => row));
})();
