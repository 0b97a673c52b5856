// A netlist as a ladder: each node is a rail, and each element a rung between two of them.

const elementsOf = (run) => (run.summary.circuit ?? []).filter((each) => each.between?.length === 2);

function isOfCircuit(run, curve) {
  return elementsOf(run).some(({ name }) => curve.name === `${name}_A` || curve.name === `${name}_V`);
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Each runs from node A at y = -18 to node B at y = 18. */
const turnsSymbol = "M0-18" + "a6 4.5 0 0 1 0 9".repeat(4);
const symbols = {
  magnet: `${turnsSymbol}M-12-18h26v36h-26z`,
  coil: `${turnsSymbol}M12-18v36`,
  inductor: turnsSymbol,
  supply: "M0-18v4a14 14 0 0 1 0 28v4m0-4a14 14 0 0 1 0-28M0 8v-16m-4 5l4-5l4 5",
  resistor: "M0-18v3h6v30h-12v-30h6M0 15v3",
  capacitor: "M0-18v14m-11 0h22m0 8h-22m11 0v14",
  diode: "M0-18v10h9l-9 16l-9-16h9M-9 8h18M0 8v10",
  switch: "M0-18v8l11 18M0 10v8",
};

/** Linear between a curve's points. */
function valueAt({ x, y }, time) {
  const next = x.findIndex((each) => each >= time);
  if (next <= 0) return next === 0 ? y[0] : y.at(-1);
  return y[next - 1] + ((y[next] - y[next - 1]) * (time - x[next - 1])) / (x[next] - x[next - 1]);
}

function drawLadder(elements, curveOf) {
  const nodes = [...new Set(elements.flatMap((each) => each.between))];
  const left = 90, column = 125, row = 80, top = 20;
  const xOf = (k) => left + 30 + k * column, yOf = (node) => top + row * nodes.indexOf(node);
  const hasLoop = elements.some(({ between: [a, b] }) => a === b);
  const width = xOf(elements.length), height = 2 * top + row * (nodes.length - (hasLoop ? 0 : 1));
  const drawing = shape("svg", { width, height, role: "img", "aria-label": "The circuit" });
  const short = (text) => (text.length > 14 ? `${text.slice(0, 13)}…` : text);
  for (const node of nodes) {
    const last = elements.findLastIndex((each) => each.between.includes(node));
    drawing.append(
      shape("path", { d: `M${left} ${yOf(node)}H${xOf(last)}`, class: "rail" }),
      shape("text", { x: left - 6, y: yOf(node) + 4, "text-anchor": "end" }, short(node)),
    );
  }
  elements.forEach(({ name, kind, between }, k) => {
    const x = xOf(k), [a, b] = between.map(yOf), y = Math.min(a, b) + row / 2, sense = b < a ? -1 : 1;
    const lower = a === b ? `v10h-20V${a}` : `V${Math.max(a, b)}`;
    const [current, voltage] = [4, 19].map((down) => shape("text", { x: x + 20, y: y + down, class: "reading" }));
    drawing.append(
      shape("path", { d: `M${x} ${Math.min(a, b)}V${y - 18}M${x} ${y + 18}${lower}` }),
      shape("path", { d: symbols[kind] ?? "", transform: `translate(${x} ${y}) scale(1 ${sense})` }),
      ...[a, b].map((cy) => shape("circle", { cx: x, cy, r: 3 })),
      shape("text", { x: x + 20, y: y - 11 }, short(name), shape("title", {}, `${name}: ${kind}`)),
      current,
      voltage,
    );
    const [amperes, volts] = [curveOf(`${name}_A`), curveOf(`${name}_V`)];
    const down = kind === "supply" ? -sense : sense;
    clock.listeners.push((time) => {
      if (!amperes || !volts) return;
      const flow = down * valueAt(amperes, time);
      current.textContent = `${flow > 0 ? "↓ " : flow < 0 ? "↑ " : ""}${amount(Math.abs(flow), "A")}`;
      voltage.textContent = amount(valueAt(volts, time), "V");
    });
  });
  return element("div", { className: "card table circuit" }, drawing);
}

function addCircuit(run) {
  const elements = elementsOf(run);
  if (!elements.length) return;
  const section = addSection("circuit", "Circuit", "Lines join only at dots. A voltage is the first node's against the second's.");
  const curveOf = (name) => run.curves.find((curve) => curve.name === name);
  const frames = Array.from(run.curves[0]?.x ?? [], (time) => ({ time }));
  if (frames.length) section.append(timeSlider(frames, () => {}));
  section.append(drawLadder(elements, curveOf));
  const lines = run.curves.filter((curve) => isOfCircuit(run, curve)).map((curve) => {
    const { name, unit } = nameAndUnit(curve.name);
    return { ...curve, heading: unit === "A" ? "Currents" : "Voltages", label: name };
  });
  if (canPlot) addCharts(markedGroup(section, run), lines, lineColour);
  const rows = elements.map(({ name, kind, between, energy_J: energy }) => [name, kind, between.join(" to "), amount(energy, "J")]);
  section.append(table(["Element", "Kind", "Nodes", "Energy taken"], rows));
}
