// Charts over time: series.csv, of one run or several, and pancakes.csv.

const timeAxis = { name: "time", unit: "s" };
const zoomHint = "Drag to zoom, shift-drag to pan, and double-click to see all.";
const ownHeadings = new Map([
  ["current_A", "Current"],
  ["voltage_V", "Voltage"],
  ["central_field_T", "Central field"],
  ["max_temperature_K", "Peak temperature"],
  ["winding_loss_W", "Winding loss"],
  ["contact_loss_W", "Contact loss"],
  ["terminal_loss_W", "Terminal loss"],
  ["magnetic_energy_J", "Magnetic energy"],
  ["current_margin", "Ic margin"],
]);
const headingOf = (column) => ownHeadings.get(column) ?? inWords(nameAndUnit(column).name);

function unpackCurves(part) {
  return (part?.curves ?? []).map(({ name, pancake, times, values }) => ({
    name, pancake, x: unpack(times, Float64Array), y: unpack(values, Float64Array),
  }));
}

/** Adds a chart for each heading among some lines, which have a column's `name` for their unit. */
function addCharts(group, lines, colour) {
  for (const heading of new Set(lines.map((line) => line.heading))) {
    const own = lines.filter((line) => line.heading === heading);
    const chart = group.add(heading, nameAndUnit(own[0].name).unit);
    chart.show(own.map((line, k) => ({ colour: colour(k, own.length), ...line })));
  }
}

/** From the start of the quench that led to the hot spot, to that. Empty if there was none. */
function quenchTimes({ summary }) {
  const peak = summary.hot_spot?.time_s;
  const began = (summary.events ?? []).filter((event) => event.kind === "quench_began" && event.time_s < peak).at(-1);
  return began ? [began.time_s, peak] : [];
}

/** A quench is a hairline beside its ramp, so buttons zoom to it. */
function addZoomButtons(group, runs) {
  const button = (text, range) => element("button", { onclick: () => group.zoom(range) }, text);
  const around = (text, times) => {
    const first = Math.min(...times), last = Math.max(...times), margin = (last - first) / 4;
    return margin > 0 ? [button(text, [first - margin, last + margin])] : [];
  };
  const buttons = [
    ...around("Events", runs.flatMap(eventsOf).map((event) => event.time_s)),
    ...around("Quench", runs.flatMap(quenchTimes)),
  ];
  if (!buttons.length) return;
  group.grid.before(element("div", { className: "controls" }, "Zoom to", button("All", null), ...buttons));
}

/** With the run's events marked, and the time that the sliders show. */
function markedGroup(section, run) {
  const events = eventsOf(run).map((event, k) => ({ x: event.time_s, colour: "#a35f00", label: String(k + 1) }));
  const group = new ChartGroup(section, timeAxis, () => [...events, { x: clock.time, colour: "#8b95a3" }]);
  clock.listeners.push(() => group.redraw());
  addZoomButtons(group, [run]);
  return group;
}

/** The three losses share a chart, and further columns one for each unit. Users' names are left as they are. */
function addRunCurves(run) {
  if (!run.curves.length) return;
  const kinds = { A: "currents", V: "voltages", T: "fields", K: "temperatures", W: "powers", J: "energies" };
  const lines = run.curves.filter((curve) => !isOfCircuit(run, curve)).map((curve) => {
    const { name, unit } = nameAndUnit(curve.name);
    if (!ownHeadings.has(curve.name)) return { ...curve, heading: `Other ${kinds[unit] ?? (unit || "values")}`, label: name };
    if (unit === "W") return { ...curve, heading: "Loss", label: name.replace("_loss", "") };
    return { ...curve, heading: headingOf(curve.name), label: "" };
  });
  const section = addSection("curves", "Curves", `${zoomHint} The grey line is the time of the sliders.`);
  addCharts(markedGroup(section, run), lines, lineColour);
}

function addPancakeCurves(run) {
  const curves = unpackCurves(run.pancakes);
  if (!curves.length) return;
  const lines = curves.map((curve) => ({ ...curve, heading: headingOf(curve.name), label: `pancake ${curve.pancake}` }));
  addCharts(markedGroup(addSection("pancakes", "Pancakes"), run), lines, lineColour);
}

/** The last run is dashed, so that one which agrees with it shows through. */
const runStroke = (k, runs) => ({ colour: lineColour(k, runs.length), dashed: k > 0 && k === runs.length - 1 });

function addOverlaidCurves(runs) {
  const lines = runs.flatMap((run, k) =>
    run.curves.map((curve) => {
      const heading = ownHeadings.get(curve.name) ?? curve.name;
      return { ...curve, ...runStroke(k, runs), heading, label: run.label };
    }),
  );
  if (!lines.length) return;
  const group = new ChartGroup(addSection("curves", "Curves", zoomHint), timeAxis);
  addZoomButtons(group, runs);
  addCharts(group, lines, lineColour);
}
