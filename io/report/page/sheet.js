// Plots that are not over a run's time: those of a sheet, such as a fit or a tape, and those of a study.

/** Plots {heading, unit, axis, logarithmic, lines} side by side. A line's `colour` is a number from 0. */
function addPlots(section, plots) {
  if (!canPlot || !plots.length) return;
  const grid = section.appendChild(element("div", { className: "grid" }));
  for (const { heading, unit, axis, logarithmic, lines } of plots) {
    const colours = 1 + Math.max(...lines.map((line) => line.colour));
    const chart = new ChartGroup(section, axis, () => [], grid).add(heading, unit, logarithmic);
    chart.show(lines.map((line) => ({ ...line, colour: lineColour(line.colour, colours) })));
  }
}

function addSheet({ title, warnings, sheet }) {
  addHeader(title, list("warnings", warnings));
  const unpacked = (line) => ({ ...line, x: unpack(line.x, Float64Array), y: unpack(line.y, Float64Array) });
  sheet.forEach(({ heading, hint, tables, plots }, k) => {
    const section = addSection(`part-${k + 1}`, heading, hint);
    addPlots(section, plots.map((plot) => ({ ...plot, lines: plot.lines.map(unpacked) })));
    section.append(...tables.map(([head, ...rows]) => table(head, rows)));
  });
}

/** What a study shows of a run, as [name, value]. */
const resultsOf = (study, run) => [
  ...study.shown.map((path) => [path, run.shown[path]]), ["energy_J", run.energy_J], ["peak_rise_K", run.peak_rise_K],
];

function gridTable(study) {
  return table([...study.keys, "Status", ...resultsOf(study, study.runs[0]).map(([name]) => name)], study.runs.map((run) => [
    ...study.keys.map((key) => run.settings[key].text), run.status, ...resultsOf(study, run).map(([, value]) => number(value, 6)),
  ]));
}

/** Each result against the first key, with a line for each combination of the others. */
function addStudyPlots(study) {
  const [key, ...others] = study.keys ?? [], good = study.runs?.filter((run) => run.energy_J != null) ?? [];
  if (!key || !good.length) return;
  const isNumeric = good.every((run) => run.settings[key].number != null);
  const texts = [...new Set(study.runs.map((run) => run.settings[key].text))];
  const placeOf = (run) => (isNumeric ? run.settings[key].number : 1 + texts.indexOf(run.settings[key].text));
  const labelOf = (run) => others.map((other) => `${other} = ${run.settings[other].text}`).join(", ");
  const axis = isNumeric ? { name: key, unit: good[0].settings[key].unit }
    : { name: `${key}: ${texts.map((text, k) => `${k + 1} is ${text}`).join(", ")}`, unit: "" };
  const plots = resultsOf(study, good[0]).map(([heading], k) => {
    const valueOf = (run) => resultsOf(study, run)[k][1];
    const known = good.filter((run) => valueOf(run) != null).sort((a, b) => placeOf(a) - placeOf(b));
    const lines = [...new Set(good.map(labelOf))].map((label, colour) => {
      const own = known.filter((run) => labelOf(run) === label);
      return { label, colour, marked: true, x: own.map(placeOf), y: own.map(valueOf) };
    });
    return { heading, unit: "", axis, lines: lines.filter(({ x }) => x.length) };
  });
  addPlots(addSection("results", "Results"), plots.filter(({ lines }) => lines.length));
}
