
const data = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const SQUARE = {left: 60, right: 490, top: 26, bottom: 456};

const CRITERIA = {
  max: "the largest C_b(k) of the projections that end in this coordinate. C_b(k) is how often two points share a cell of " +
    "shape k, relative to independent points, which give 1",
  mean: "the mean, over the projections that end in this coordinate, of their largest C_b(k): how often two points share a " +
    "cell of shape k, relative to independent points",
  gain: "a weighted sum of the gain coefficients of the projections that end in this coordinate. A gain is the factor by " +
    "which scrambling these points multiplies one Haar component's Monte Carlo variance",
  "p-alpha": "the squared worst-case error of the lattice up to this coordinate in a weighted Korobov space, combined over the sizes",
  variance: "the variance of the scrambled net up to this coordinate on model integrands, as a geometric mean over models and sizes",
};

function unpack(base64) {
  const bytes = atob(base64);
  const words = new Uint16Array(bytes.length / 2);
  for (let i = 0; i < words.length; ++i) words[i] = bytes.charCodeAt(2 * i) | bytes.charCodeAt(2 * i + 1) << 8;
  return words;
}

// A pair's value v is stored as 4096 log2(1 + v).
const pairValue = word => 2 ** (word / 4096) - 1;
const pairIndex = (a, b) => b * (b - 1) / 2 + a;
const maps = data.sources.map(({pairs}) =>
  ({...pairs, values: unpack(pairs.values), shapes: unpack(pairs.shapes), positions: unpack(pairs.positions)}));
// One scale for all sources, so that their colours compare.
const hottest = Math.max(2, ...maps.map(map => pairValue(map.values.reduce((a, b) => Math.max(a, b), 0))));

function heatImage(map) {
  const s = map.dimensions;
  const zoom = Math.ceil(600 / s);  // viewers that smooth images then still show sharp cells
  const side = s * zoom;
  const canvas = Object.assign(document.createElement("canvas"), {width: side, height: side});
  const image = new ImageData(side, side);
  const palette = new Map();
  for (let y = 0; y < side; ++y) {
    for (let x = 0; x < side; ++x) {
      const [a, b] = [Math.floor(x / zoom), s - 1 - Math.floor(y / zoom)];
      if (a === b) continue;
      const word = map.values[pairIndex(Math.min(a, b), Math.max(a, b))];
      if (!palette.has(word)) palette.set(word, [...heatColour(Math.log(pairValue(word)) / Math.log(hottest)), 255]);
      image.data.set(palette.get(word), 4 * (y * side + x));
    }
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.toDataURL();
}

function drawHeatMap(map, a, b) {
  const s = map.dimensions;
  const svg = newFigure("heat", 500, "Heat map of the pairs of coordinates");
  const x = axis(0.5, s + 0.5, false, SQUARE.left, SQUARE.right);
  const y = axis(0.5, s + 0.5, false, SQUARE.bottom, SQUARE.top);
  x.ticks = y.ticks = x.ticks.filter(Number.isInteger);
  map.image ??= heatImage(map);
  const image = draw(svg, "image", {href: map.image, x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to});
  image.onclick = event => {
    const box = image.getBoundingClientRect();
    choose(Math.floor((event.clientX - box.left) / box.width * s), Math.floor((box.bottom - event.clientY) / box.height * s));
  };
  drawAxes(svg, x, y, "coordinate", "coordinate", false);
  draw(svg, "circle", {cx: x.at(a + 1), cy: y.at(b + 1), r: 7, fill: "none", stroke: COLOURS[0], "stroke-width": 2, "pointer-events": "none"});
  if (data.window < s - 1) {
    const [near, far] = [data.window + 1, s - data.window];
    draw(svg, "path", {class: "window", d: `M${x.at(0.5)} ${y.at(near)}L${x.at(far)} ${y.at(s + 0.5)}M${x.at(near)} ${y.at(0.5)}L${x.at(s + 0.5)} ${y.at(far)}`,
      stroke: "#000", "stroke-dasharray": "5 3", "pointer-events": "none"});
  }
  const scale = axis(1, hottest, true, SQUARE.bottom, SQUARE.top);
  for (let i = 0; i < 43; ++i) {
    draw(svg, "rect", {x: 508, y: SQUARE.bottom - 10 * (i + 1), width: 16, height: 10.5, fill: `rgb(${heatColour(i / 42)})`});
  }
  for (const t of scale.ticks) draw(svg, "text", {x: 529, y: scale.at(t) + 4}, t === 1 ? "\u2264 1" : String(t));
  draw(svg, "text", {x: SQUARE.left, y: 16}, "Largest C\u2082(k) of each pair");
}

function drawScatter(map, a, b) {
  const index = pairIndex(Math.min(a, b), Math.max(a, b));
  const k = [map.shapes[index] >> 8, map.shapes[index] & 255];
  if (a > b) k.reverse();
  const svg = newFigure("scatter", 500, "The points of the chosen pair");
  const x = axis(0, 1, false, SQUARE.left, SQUARE.right);
  const y = axis(0, 1, false, SQUARE.bottom, SQUARE.top);
  const counts = new Map();
  let dots = "";
  for (let i = 0; i < map.points; ++i) {
    const [u, v] = [a, b].map(j => map.positions[j * map.points + i]);
    const cell = (u >> 16 - k[0]) * 65536 + (v >> 16 - k[1]);
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
    dots += `M${x.at(u / 65536)} ${y.at(v / 65536)}h0`;
  }
  const most = Math.max(...counts.values());
  const [columns, rows] = k.map(bits => 2 ** bits);
  for (const [cell, count] of counts) {
    draw(svg, "rect", {x: x.at(Math.floor(cell / 65536) / columns), y: y.at((cell % 65536 + 1) / rows), width: (x.to - x.from) / columns,
      height: (y.from - y.to) / rows, fill: COLOURS[1], "fill-opacity": (0.5 * count / most).toFixed(2)});
  }
  let lines = "";
  for (let i = 1; i < columns && columns <= 256; ++i) lines += `M${x.at(i / columns)} ${y.from}V${y.to}`;
  for (let i = 1; i < rows && rows <= 256; ++i) lines += `M${x.from} ${y.at(i / rows)}H${x.to}`;
  draw(svg, "path", {d: lines, stroke: "#889", "stroke-width": 0.3});
  draw(svg, "path", {class: "points", d: dots, stroke: "#000", "stroke-width": map.points > 4000 ? 1.4 : 2.6, "stroke-linecap": "round"});
  drawAxes(svg, x, y, `coordinate ${a + 1}`, `coordinate ${b + 1}`, false);
  draw(svg, "text", {class: "caption", x: SQUARE.left, y: 16},
    `Worst k = (${k.join(", ")}): C\u2082 = ${pairValue(map.values[index]).toFixed(2)}, up to ${most} points in a cell`);
}

const currentMap = () => maps[byId("source").selectedIndex];

function choose(a, b) {
  const map = currentMap();
  if (a === b || ![a, b].every(j => Number.isInteger(j) && j >= 0 && j < map.dimensions)) return;
  [byId("first").value, byId("second").value] = [a + 1, b + 1];
  byId("pairs-note").textContent = `The first ${map.points} points, in ${map.dimensions} dimensions. ` +
    "A pair's colour is its largest C\u2082(k): how often two points share one of 2^k\u2081 by 2^k\u2082 cells, relative to " +
    "independent points, which give about 1. " +
    (data.window < map.dimensions - 1 ? `The criterion sees only the pairs between the dashed lines, at most ${data.window} apart. ` : "") +
    "Click a pair to see it; fuller cells are darker.";
  drawHeatMap(map, a, b);
  drawScatter(map, a, b);
}

function worstPair({values}) {
  const index = values.reduce((best, value, i) => value > values[best] ? i : best, 0);
  const b = Math.floor((1 + Math.sqrt(1 + 8 * index)) / 2);
  return {a: index - pairIndex(0, b), b, value: pairValue(values[index])};
}

function chooseWorst() {
  const {a, b} = worstPair(currentMap());
  choose(a, b);
}

// Rows come a thousand at a time, as the reader scrolls, since a browser takes minutes over tens of thousands.
function fillTable(holder, rows) {
  const table = html(holder, "table");
  const addRows = () => {
    for (const fields of rows.slice(table.rows.length, table.rows.length + 1001)) {
      const row = html(table, "tr");
      for (const field of fields) html(row, fields === rows[0] ? "th" : "td", field);
    }
  };
  addRows();
  holder.onscroll = () => holder.scrollHeight - holder.scrollTop < 3 * holder.clientHeight && addRows();
}

// The geometric mean, over the sizes that both curves have. Sizes share their replicates, so their errors do not cancel.
function varianceRatio(curve, yardstick) {
  const pairs = curve.map(own => [own, yardstick.find(other => other[0] === own[0])]).filter(([own, other]) => own[1] > 0 && other?.[1] > 0);
  if (!pairs.length) return "";
  if (curve === yardstick) return "1";
  const mean = value => pairs.reduce((sum, pair) => sum + value(...pair), 0) / pairs.length;
  const error = mean((own, other) => Math.hypot(own[2] / own[1], other[2] / other[1]));
  return `${Math.exp(mean((own, other) => Math.log(own[1] / other[1]))).toPrecision(2)} \u00b1 ${(100 * error).toFixed(0)}%`;
}

function showSummary() {
  byId("summary-note").textContent = `The worst and the mean value of the criterion ${data.criterion} over the coordinates; the pair of ` +
    "coordinates with the largest C\u2082(k); and variances as ratios, in the geometric mean over n. The figures below define them. Lower is better.";
  fillTable(byId("summary"), [["source", "worst value", "mean value", "worst pair", "its C\u2082", "variance / Monte Carlo", "variance / first source"],
    ...data.sources.map(({name, values, variance}, i) => {
      const pair = maps[i].dimensions > 1 ? worstPair(maps[i]) : null;
      return [name, values.reduce((a, b) => Math.max(a, b)).toPrecision(4), (values.reduce((a, b) => a + b) / values.length).toPrecision(4),
        pair ? `${pair.a + 1}, ${pair.b + 1}` : "", pair ? pair.value.toFixed(2) : "",
        varianceRatio(variance.curve, data.monteCarlo.curve), varianceRatio(variance.curve, data.sources[0].variance.curve)];
    })]);
}

function showTable(source) {
  const section = html(byId("tables"), "section");
  html(section, "h3", source.name);
  if (source.command) html(section, "pre", source.command);
  if (source.comments.length) {
    const details = html(section, "details");
    html(details, "summary", "Comments in the file");
    html(details, "pre", source.comments.join("\n"));
  }
  const rows = source.table ? source.table.trim().split("\n").map(row => row.split(",")) :
    [["dimension", "value"], ...source.values.map((value, j) => [j + 1, value.toPrecision(12)])];
  const cue = html(section, "p");
  const holder = Object.assign(html(section, "div"), {className: "scroll", tabIndex: 0});
  fillTable(holder, rows);
  if (holder.scrollHeight > holder.clientHeight) cue.textContent = `${rows.length - 1} rows; scroll the table for the rest \u2193`;
}

function showReport() {
  const colour = i => COLOURS[i % COLOURS.length];
  byId("settings").textContent = data.settings.map(([key, value]) => `${key}: ${value}`).join(" \u00b7 ");
  lineChart("criterion", data.sources.map((s, i) => ({name: s.name, colour: colour(i), points: s.values.map((v, j) => [j + 1, v])})),
    "dimension", data.criterion, false, data.criterion !== "mean" && data.sources.some(s => s.values.some(v => v > 8 * s.values[0])));
  byId("criterion-note").textContent = `The value is ${CRITERIA[data.criterion]}.`;
  byId("variance-note").textContent = `The variance of an n-point estimate of the mean of ${data.function}: ${data.integrand}. It is measured ` +
    `on ${data.replicates} independent randomizations; bars are one standard error, and dashed lines are reference slopes.`;
  byId("version").textContent = `Made by cbsearch ${data.version}, with the command`;
  byId("command").textContent = data.command;
  showSummary();
  lineChart("variance", [...data.sources.map((s, i) => ({name: `${s.name} (${s.variance.randomization})`, colour: colour(i), points: s.variance.curve})),
    {name: "Monte Carlo", colour: "#888", points: data.monteCarlo.curve}], "n", "variance", true, true);

  for (const source of data.sources) html(byId("source"), "option", source.name);
  byId("first").max = byId("second").max = maps[0].dimensions;
  byId("choice").onchange = () => choose(byId("first").value - 1, byId("second").value - 1);
  byId("choice").onsubmit = event => event.preventDefault();
  byId("worst").onclick = chooseWorst;
  byId("pairs-note").textContent = "One dimension has no pairs.";
  chooseWorst();
  data.sources.forEach(showTable);
}

showReport();
