"use strict";
// Figures are SVG with all their styling in attributes, so that a saved one looks the same on its own.
// Text only ever enters the page through textContent.

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const WIDTH = 580;

function html(parent, tag, text) {
  const node = parent.appendChild(document.createElement(tag));
  if (text !== undefined) node.textContent = text;
  return node;
}

function draw(parent, tag, attributes, text) {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text.replace(/[\x00-\x1f]/g, " ");
  return node;
}

function newFigure(id, height, description) {
  const holder = document.getElementById(id);
  holder.replaceChildren();
  const svg = draw(holder, "svg", {viewBox: `0 0 ${WIDTH} ${height}`, width: WIDTH, height, role: "img",
    "aria-label": description, "font-family": "sans-serif", "font-size": 12});
  html(holder, "button", "Save as SVG").onclick = () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], {type: "image/svg+xml"}));
    link.download = `${id}.svg`;
    link.click();
  };
  return svg;
}

function linearTicks(low, high) {
  const rough = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= rough);
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high; ++i) ticks.push(+(i * step).toPrecision(10));
  return ticks;
}

// Maps values to pixels, with round ticks.
function axis(low, high, logarithmic, from, to) {
  const warp = logarithmic ? Math.log10 : x => x;
  const [a, b] = low < high ? [warp(low), warp(high)] : [warp(low) - 0.5, warp(low) + 0.5];
  let ticks = linearTicks(a, b);
  if (logarithmic) ticks = b - a >= 3 ? ticks.filter(Number.isInteger).map(e => +`1e${e}`) :
    [-1, 0, 1, 2, 3].flatMap(e => [1, 2, 5].map(m => +`${m}e${Math.floor(a) + e}`)).filter(t => warp(t) >= a && warp(t) <= b);
  return {at: x => +(from + (warp(x) - a) / (b - a) * (to - from)).toFixed(2), ticks, from, to};
}

function drawAxes(svg, x, y, xLabel, yLabel, grid) {
  const label = t => t !== 0 && (Math.abs(t) < 1e-3 || t >= 1e6) ? t.toExponential() : String(t);
  for (const t of x.ticks) {
    draw(svg, "path", {d: `M${x.at(t)} ${y.from + 4}V${grid ? y.to : y.from}`, stroke: "#dde1e6"});
    draw(svg, "text", {x: x.at(t), y: y.from + 17, "text-anchor": "middle"}, label(t));
  }
  for (const t of y.ticks) {
    draw(svg, "path", {d: `M${x.from - 4} ${y.at(t)}H${grid ? x.to : x.from}`, stroke: "#dde1e6"});
    draw(svg, "text", {x: x.from - 7, y: y.at(t) + 4, "text-anchor": "end"}, label(t));
  }
  draw(svg, "rect", {x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to, fill: "none", stroke: "#555"});
  draw(svg, "text", {x: (x.from + x.to) / 2, y: y.from + 35, "text-anchor": "middle"}, xLabel);
  draw(svg, "text", {transform: `translate(14 ${(y.from + y.to) / 2}) rotate(-90)`, "text-anchor": "middle"}, yLabel);
}

// Dashed lines of slope -1, -2 and -3 from a point, as far as the frame allows.
function drawSlopes(svg, x, y, [x0, y0], right, bottom) {
  for (const [slope, label] of [[1, "n\u207b\u00b9"], [2, "n\u207b\u00b2"], [3, "n\u207b\u00b3"]]) {
    const end = Math.min(right, x0 * (y0 / bottom) ** (1 / slope));
    if (!(end > x0)) continue;
    const [px, py] = [x.at(end), y.at(y0 * (x0 / end) ** slope)];
    draw(svg, "path", {class: "slope", d: `M${x.at(x0)} ${y.at(y0)}L${px} ${py}`, stroke: "#777", "stroke-width": 0.8, "stroke-dasharray": "4 3"});
    draw(svg, "text", {x: px + 2, y: py - 3, fill: "#555"}, label);
  }
}

// Each series is {name, colour, points: [[x, y, perhaps y's standard error], ...]}.
function lineChart(id, series, xLabel, yLabel, logX, logY) {
  const shown = series.map(s => ({...s, points: s.points.filter(p => !logY || p[1] > 0)})).filter(s => s.points.length);
  const svg = newFigure(id, 305 + 17 * shown.length, `${yLabel} against ${xLabel}`);
  if (!shown.length) return draw(svg, "text", {x: 70, y: 40}, "Nothing to show.");
  const extent = i => shown.flatMap(s => s.points).reduce(([a, b], p) => [Math.min(a, p[i]), Math.max(b, p[i])], [Infinity, -Infinity]);
  const x = axis(...extent(0), logX, 70, WIDTH - 26);
  const [low, high] = extent(1);
  const y = logY ? axis(low / 1.3, high * 1.3, true, 255, 8) : axis(low * 0.97, high * 1.03, false, 255, 8);
  if (!logX) x.ticks = x.ticks.filter(Number.isInteger);
  drawAxes(svg, x, y, xLabel, yLabel, true);
  if (logX && logY) drawSlopes(svg, x, y, shown[0].points[0], extent(0)[1], low / 1.3);
  shown.forEach(({name, colour, points}, i) => {
    const places = points.map(p => [x.at(p[0]), y.at(p[1])]);
    draw(svg, "polyline", {points: places.join(" "), fill: "none", stroke: colour, "stroke-width": 1.4});
    for (const [at, value, error] of points.filter(p => p[2] > 0)) {
      const ends = [Math.max(value - error, low / 1.3), Math.min(value + error, high * 1.3)].map(y.at);
      draw(svg, "path", {class: "error", d: `M${x.at(at)} ${ends[0]}V${ends[1]}` + ends.map(end => `M${x.at(at) - 3} ${end}h6`).join(""), stroke: colour});
    }
    if (places.length <= 40) for (const [cx, cy] of places) draw(svg, "circle", {cx, cy, r: 2.5, fill: colour});
    draw(svg, "path", {d: `M70 ${304 + 17 * i}h22`, stroke: colour, "stroke-width": 3});
    draw(svg, "text", {x: 98, y: 308 + 17 * i}, name.length > 70 ? `...${name.slice(-67)}` : name);
  });
}

// From pale yellow at 0 to dark red at 1.
function heatColour(t) {
  const stops = [[255, 250, 220], [253, 174, 97], [215, 48, 39], [70, 0, 40]];
  const place = Math.min(Math.max(t, 0), 0.9999) * 3;
  const i = Math.floor(place);
  return stops[i].map((c, k) => Math.round(c + (stops[i + 1][k] - c) * (place - i)));
}
