// Line charts, by dygraphs. It takes its labels for HTML, so it gets none: headings and legends are our own.

const canPlot = typeof Dygraph !== "undefined";
const palette = ["#1f64b4", "#d9552b", "#2a9160", "#8a4fb5", "#c2930a", "#1a9db0", "#c7437f", "#6b7482"];
const longScale = [[60, 40, 150], [30, 120, 200], [30, 165, 130], [205, 165, 20], [205, 50, 40]];

/** For the k-th of `count` lines. */
const lineColour = (k, count) => (count <= palette.length ? palette[k] : blend(longScale, k / (count - 1)));

/** Lines {x, y}, each with its own x, as the rows of one table. */
function mergedRows(lines) {
  const rows = new Map();
  lines.forEach(({ x, y }, line) => {
    for (let k = 0; k < x.length; ++k) {
      if (!rows.has(x[k])) rows.set(x[k], [x[k], ...lines.map(() => null)]);
      rows.get(x[k])[line + 1] = y[k];
    }
  });
  return [...rows.values()].sort((a, b) => a[0] - b[0]);
}

function valueAt({ x, y }, at) {
  const k = x.findIndex((each) => each >= at);
  if (x[k] === at) return y[k];
  return k > 0 ? y[k - 1] + ((y[k] - y[k - 1]) * (at - x[k - 1])) / (x[k] - x[k - 1]) : NaN;
}

/** Marks in order of `left`, as runs of those that lie too close for a label each. */
function crowds(marks) {
  const found = [];
  for (const mark of marks) {
    if (found.length && mark.left - found.at(-1)[0].left < 12) found.at(-1).push(mark);
    else found.push([mark]);
  }
  return found;
}

/** Charts side by side that zoom together along x. `axis` is {name, unit}; `marks` gives [{x, colour, label}]. */
class ChartGroup {
  constructor(section, axis, marks = () => [], grid = null) {
    Object.assign(this, { axis, marks, charts: [], range: null });
    this.grid = grid ?? section.appendChild(element("div", { className: "grid" }));
  }

  add(heading, unit, logarithmic = false) {
    this.charts.push(new Chart(this, heading, unit, logarithmic));
    return this.charts.at(-1);
  }

  /** `range` is null for the whole. */
  zoom(range, leader) {
    if (String(range) === String(this.range)) return;
    this.range = range;
    for (const chart of this.charts) if (chart !== leader) chart.graph?.updateOptions({ dateWindow: range });
  }

  redraw() {
    for (const chart of this.charts) chart.graph?.updateOptions({});
  }
}

class Chart {
  constructor(group, heading, unit, logarithmic) {
    Object.assign(this, { group, unit, logarithmic, lines: [] });
    this.plot = element("div", { className: "plot" });
    this.legend = element("div", { className: "legend" });
    const axis = element("div", { className: "axis" }, withUnit(group.axis.name, group.axis.unit));
    const title = element("h3", {}, withUnit(heading, unit));
    group.grid.append(element("div", { className: "card chart" }, title, this.plot, axis, this.legend));
  }

  /** Each line is {label, colour, x, y}, and perhaps `dashed`, `marked` at its points, or only `points`. */
  show(lines) {
    this.lines = lines;
    const labels = lines.map((_, k) => `y${k}`), file = mergedRows(lines);
    const stroke = (line) => ({
      color: line.colour,
      strokePattern: line.dashed ? [5, 3] : null,
      ...(line.points || line.marked ? { drawPoints: true, pointSize: line.x.length > 100 ? 1 : 3 } : {}),
      ...(line.points ? { strokeWidth: 0 } : {}),
    });
    const options = {
      axes: this.axes(),
      labels: ["x", ...labels],
      series: Object.fromEntries(lines.map((line, k) => [labels[k], stroke(line)])),
      strokeWidth: lines.filter((line) => !line.points).length > palette.length ? 1 : 1.7,
      drawPoints: file.length < 3,
      dateWindow: this.group.range,
    };
    if (this.graph) this.graph.updateOptions({ file, ...options });
    else this.graph = new Dygraph(this.plot, file, { ...this.fixedOptions(), ...options });
    this.describe();
  }

  /** A small change in a large value needs long labels. */
  axes() {
    const values = this.lines.flatMap(({ y }) => [...y]).filter(Number.isFinite);
    const least = values[bestOf(values, (value) => -value)], most = values[bestOf(values, (value) => value)];
    const digits = most > least ? Math.log10(Math.abs(most) / (most - least)) : 0;
    const label = (range) => (value, _granularity, _options, graph) => {
      const [low, high] = graph[range]();
      return this.logarithmic && range === "yAxisRange" ? number(value) : tickLabel(value, (high - low) / 10);
    };
    return {
      x: { axisLabelFormatter: label("xAxisRange"), axisLabelWidth: 80, pixelsPerLabel: 55 },
      y: { axisLabelFormatter: label("yAxisRange"), axisLabelWidth: Math.max(58, Math.round(32 + 7 * digits)) },
    };
  }

  fixedOptions() {
    return {
      legend: "never",
      logscale: this.logarithmic,
      connectSeparatedPoints: true,
      axisLineColor: "#9aa4b2",
      gridLineColor: "#c9d0da",
      xRangePad: 4,
      yRangePad: 12,
      underlayCallback: (context, area, graph) => this.drawMarks(context, area, graph),
      drawCallback: (graph, isFirst) => isFirst || this.group.zoom(graph.isZoomed("x") ? graph.xAxisRange() : null, this),
      highlightCallback: (event, x) => this.describe(x, this.graph.toDataYCoord(this.graph.eventToDomCoords(event)[1])),
      unhighlightCallback: () => this.describe(),
    };
  }

  drawMarks(context, area, graph) {
    context.save();
    context.font = "bold 11px sans-serif";
    const marks = this.group.marks()
      .map((mark) => ({ ...mark, left: graph.toDomXCoord(mark.x) }))
      .filter(({ left }) => left >= area.x && left <= area.x + area.w);
    for (const { left, colour, label } of marks) {
      context.strokeStyle = colour;
      context.setLineDash(label ? [3, 3] : []);
      context.beginPath();
      context.moveTo(left, area.y);
      context.lineTo(left, area.y + area.h);
      context.stroke();
    }
    crowds(marks.filter(({ label }) => label)).forEach((crowd, k) => {
      const [first, last] = [crowd[0], crowd.at(-1)], atEdge = last.left > area.x + area.w - 40;
      const text = first === last ? first.label : `${first.label}–${last.label}`;
      context.fillStyle = first.colour;
      context.textAlign = atEdge ? "right" : "left";
      context.fillText(` ${text} `, (atEdge ? first : last).left, area.y + 11 + 12 * (k % 4));
    });
    context.restore();
  }

  /** The legend, with values if the pointer is at (x, y). Of many lines, it has the nearest, or three. */
  describe(x, y) {
    let lines = this.lines;
    const hovered = x !== undefined;
    if (lines.length > 2 * palette.length) {
      const distance = (line) => Math.abs(valueAt(line, x) - y);
      const closeness = (line) => (Number.isNaN(distance(line)) ? -Infinity : -distance(line));
      lines = hovered ? [lines[bestOf(lines, closeness)]] : [lines[0], lines[lines.length >> 1], lines.at(-1)];
    }
    const entry = (line) => {
      const swatch = element("i");
      swatch.style.background = line.colour;
      if (line.points) swatch.className = "dot";
      return element("span", {}, swatch, line.label, hovered ? ` ${amount(valueAt(line, x), this.unit)}` : "");
    };
    const { name, unit } = this.group.axis;
    const place = hovered ? [element("span", {}, unit ? amount(x, unit) : `${name} ${x}`)] : [];
    this.legend.replaceChildren(...place, ...lines.filter((line) => hovered || line.label).map(entry));
  }
}
