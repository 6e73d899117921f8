"use strict";

// Choosing a point of a front. Its chart is put together from ready-drawn stencils: see stencils.hpp.

const points = JSON.parse(document.getElementById("points").textContent);
const pointField = document.getElementById("point");
const frontPlot = document.querySelector(".front > svg");
const views = Array.from(frontPlot.querySelectorAll(".view"), (view) => ({
  element: view,
  circles: Array.from(view.querySelector(".points").children),
  ring: view.appendChild(document.createElementNS(view.namespaceURI, "circle")),
}));

function instantText(ticks) {
  const time = ticks / points.ticksPerUnit;
  if (points.start === null) return `${Number(time.toFixed(2))} ${points.unit}`;
  const minutes = Math.round((points.start + time * points.secondsPerUnit) / 60);
  const [weekday, day, month, , clock] = new Date(minutes * 60000).toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month} ${clock.slice(0, 5)}`;
}

function chartMarkup(chart) {
  // A network's chart comes as whole lines of markup.
  if (!points.routes) return chart.map((line) => points.lines[line]).join("\n");
  const parts = [];
  for (let i = 0; i < chart.length; i += 3) {
    const route = points.routes[chart[i]];
    const [full, brief] = points.batches[chart[i + 1]];
    for (let j = 0; j < route.length; j += 2) {
      const [stencil, length] = points.stencils[route[j]];
      const from = chart[i + 2] + route[j + 1];
      const when = `${instantText(from)} to ${instantText(from + length)}`;
      const markup = stencil.split("\u0001").join(full).split("\u0002").join(brief).split("\u0003").join(when);
      parts.push(`<svg x="${100 * (from - points.from) / (points.to - points.from)}%">${markup}</svg>`);
    }
  }
  return parts.join("");
}

function choose(point) {
  if (!points.charts[point]) return;
  pointField.value = point;
  for (const { circles, ring } of views) {
    const { cx, cy } = circles[point];
    const attributes = { class: "ring", r: 15, cx: cx.baseVal.value, cy: cy.baseVal.value };
    for (const [name, value] of Object.entries(attributes)) ring.setAttribute(name, value);
  }
  const circle = views[0].circles[point];
  document.getElementById("chosen").textContent = `Point ${point}: ${circle.dataset.tip || circle.textContent}`;
  document.querySelector(".marks").innerHTML = chartMarkup(points.charts[point]);
  document.getElementById("details").innerHTML = points.details[point].map((line) => points.lines[line]).join("");
  document.getElementById("follow").dispatchEvent(new Event("input"));
}

function chooseNearest(event) {
  let best = { distance: 40 };  // A click farther than this from every point chooses none.
  for (const { element, circles } of views) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(element.getScreenCTM().inverse());
    circles.forEach((circle, point) => {
      const distance = Math.hypot(circle.cx.baseVal.value - x, circle.cy.baseVal.value - y);
      if (distance < best.distance) best = { distance, point };
    });
  }
  choose(best.point);
}

// Left and right step along the first view's level axis; up and down along its upright one.
function stepByKey(event) {
  const move = { ArrowRight: ["cx", 1], ArrowLeft: ["cx", -1], ArrowDown: ["cy", 1], ArrowUp: ["cy", -1] }[event.key];
  if (!move) return;
  event.preventDefault();
  const places = views[0].circles.map((circle) => circle[move[0]].baseVal.value);
  const order = Array.from(places.keys()).sort((a, b) => places[a] - places[b] || a - b);
  choose(order[order.indexOf(pointField.valueAsNumber) + move[1]]);
}

frontPlot.addEventListener("click", chooseNearest);
frontPlot.addEventListener("keydown", stepByKey);
pointField.addEventListener("input", () => choose(pointField.valueAsNumber));
for (const button of document.querySelectorAll("[data-point]")) {
  button.addEventListener("click", () => choose(Number(button.dataset.point)));
}
choose(pointField.valueAsNumber);
