// Lays the page out from the data of report.cpp. Only an overlay has `measures`, and only a sheet has `sheet`.

const data = JSON.parse(document.getElementById("data").textContent);
const overlaid = "measures" in data;
for (const run of data.runs) run.curves = unpackCurves(run.series);
document.getElementById("colophon").textContent = `Written by Volute ${data.version}.`;
document.getElementById("licence").hidden = !canPlot;

function explainMissingCurves() {
  addSection("curves", "Curves and turn profiles").append(list("warnings", [
    "This Volute was built without dygraphs, so it draws none. The numbers are in the CSV files. " +
      "Build it with dygraphs (libjs-dygraphs on Debian), and write this report again.",
  ]));
}

let crossSections;
if (data.sheet) {
  addSheet(data);
  if (!canPlot) explainMissingCurves();
} else if (overlaid) {
  addOverlayText(data);
  if (canPlot) {
    addStudyPlots(data.measures);
    addOverlaidCurves(data.runs);
    addProfiles(data.runs, true);
  } else {
    explainMissingCurves();
  }
  addOverlayHeadlines(data.runs);
} else {
  const [run] = data.runs;
  addRunText(run);
  addEvents(run);
  if (canPlot) addRunCurves(run);
  else explainMissingCurves();
  addCircuit(run);
  if (run.sections) crossSections = new CrossSections(run.sections);
  else addSection("sections", "Cross-sections", "There are none: they need a fields.e that holds an output time.");
  if (canPlot) {
    addProfiles([run], false);
    addPancakeCurves(run);
  }
  addAccounts(run);
}
clock.set(data.runs.at(-1)?.sections?.peak_time ?? data.runs.at(-1)?.peak_time ?? 0);
