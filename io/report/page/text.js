// The words, headline numbers and tables.

/** A run that is still going has the summary of its start. */
const isUnfinished = ({ summary }) => summary.status === "failed" && /has not ended/.test(summary.reason);
const statusOf = (run) => (isUnfinished(run) ? "unfinished" : run.summary.status);
const percent = (fraction) => (Number.isFinite(fraction) ? `${number(100 * fraction, 3)} %` : "–");
const count = (value) => value?.toLocaleString("en") ?? "–";

function list(className, sentences) {
  return sentences?.length ? element("ul", { className }, ...sentences.map((text) => element("li", {}, text))) : "";
}

function table(head, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element("table", {}, row("th", head), ...rows.map((cells) => row("td", cells)));
  return element("div", { className: "card table" }, body);
}

/** [{name, value, detail}]. Peaks come from the curves, which keep them, so that an unfinished run has them too. */
function headlines(run) {
  const summary = run.summary, found = [];
  const add = (name, value, detail) => found.push({ name, value, detail });
  const where = (peak) => [
    `at ${amount(peak.time_s, "s")}`,
    ...(peak.pancake == null ? [] : [`pancake ${peak.pancake}`]),
    ...(peak.turn == null ? [] : [`turn ${peak.turn.toFixed(1)}`]),
  ].join(", ");
  const peaks = {
    max_temperature_K: "Peak temperature",
    central_field_T: "Peak central field",
    current_A: "Peak current",
    voltage_V: "Peak voltage",
  };
  for (const [column, name] of Object.entries(peaks)) {
    const curve = run.curves.find((each) => each.name === column);
    if (!curve) continue;
    const k = bestOf(curve.y, Math.abs), spot = column === "max_temperature_K" ? summary.hot_spot : null;
    add(name, amount(curve.y[k], nameAndUnit(column).unit), where(spot ?? { time_s: curve.x[k] }));
  }
  const { least_margin: margin, peak_turn_stress: stress, peak_hoop_stress: local, peak_force: force } = summary;
  if (margin) add("Least Ic margin", percent(margin.value), where(margin));
  const { peak_strain: strain } = summary;
  if (strain) add("Peak strain", `${(100 * strain.value).toPrecision(3)} %`, where(strain));
  else if (stress) add("Peak hoop stress of a turn", amount(stress.value_Pa, "Pa"), where(stress));
  else if (local) add("Peak hoop stress in one cell", amount(local.value_Pa, "Pa"), where(local));
  if (force) add("Peak net force", amount(force.value_N, "N"), where(force));
  if (!isUnfinished(run)) {
    const heat = summary.winding_energy_J + summary.contact_energy_J + summary.terminal_energy_J;
    add("Dissipated", amount(heat, "J"), `balance error ${percent(summary.energy_balance_error)}`);
  }
  const { mesh_error: error } = summary;
  if (error?.heat != null && summary.steps) {
    const others = { heat: "heat", screening_field: "screening field", stress: "stress" };
    const details = Object.entries(others).map(([key, name]) => `${name} ${percent(error[key])}`);
    add("Mesh error in the rise", percent(error.temperature_rise), details.join(", "));
  }
  if (run.curves.length) add("Simulated", amount(run.curves[0].x.at(-1), "s"), `in ${count(run.series.rows - 1)} steps`);
  return found;
}

const isOfMesh = (event) => event.kind === "mesh_changed";

/** The magnet's events, and the crossings that they do not tell of, in order of time. */
function eventsOf({ summary }) {
  const events = (summary.events ?? []).filter((event) => !isOfMesh(event));
  const crossings = (summary.crossings ?? [])
    .filter((crossing) => !events.some((event) => event.time_s === crossing.time_s))
    .map((crossing) => ({ ...crossing, description: `the hottest point reached ${amount(crossing.temperature_K, "K")}` }));
  return [...events, ...crossings].sort((a, b) => a.time_s - b.time_s);
}

function addHeader(title, ...rest) {
  document.title = title;
  document.querySelector("main").append(element("header", {}, element("h1", {}, title), ...rest));
}

function addRunText(run) {
  const { summary } = run;
  const status = element("span", { className: "status" }, statusOf(run));
  if (["finished", "stopped", "failed"].includes(statusOf(run))) status.classList.add(statusOf(run));
  const tile = ({ name, value, detail }) =>
    element("div", { className: "card" }, name, element("b", {}, value), element("span", { className: "hint" }, detail));
  addHeader(
    summary.title || run.label,
    element("p", {}, status, summary.reason),
    summary.story?.length ? element("p", { id: "story" }, summary.story.join("\n")) : "",
    element("div", { className: "tiles" }, ...headlines(run).map(tile)),
    list("warnings", summary.warnings),
    list("notes", run.notes),
  );
}

function addEvents(run) {
  const rows = eventsOf(run).map((event, k) => [
    k + 1, amount(event.time_s, "s"), amount(event.current_A, "A"), event.description ?? event.kind,
  ]);
  if (rows.length) addSection("events", "Events").append(table(["Mark", "Time", "Current", "Event"], rows));
  const changes = (run.summary.events ?? []).filter(isOfMesh).map((event) => [amount(event.time_s, "s"), event.description]);
  if (changes.length) addSection("mesh", "Mesh").append(table(["Time", "Change"], changes));
}

function addAccounts(run) {
  if (isUnfinished(run)) return;
  const { summary } = run;
  const energies = Object.entries(summary).filter(([key, value]) => key.endsWith("_energy_J") && value);
  const section = addSection("accounts", "Energy and cost");
  if (energies.length) {
    const head = energies.map(([key]) => inWords(nameAndUnit(key).name));
    section.append(table(head, [energies.map(([, value]) => amount(value, "J"))]));
  }
  const costs = {
    Unknowns: count(summary.unknowns),
    "Rejected steps": count(summary.rejected_steps),
    "Linear solves": count(summary.linear_solves),
    Solver: summary.linear_solver,
    Ranks: summary.ranks,
    Threads: summary.threads,
    "Wall time": `${number(summary.wall_s, 3)} s`,
    "Peak memory": amount(1e6 * summary.peak_memory_MB, "B"),
    Release: summary.version,
  };
  section.append(table(Object.keys(costs), [Object.values(costs)]));
}

const comparedCurves = { temperature_rise: "temperature rise", loss: "loss", field: "central field", voltage: "voltage" };

function comparisonTable(comparison) {
  return table(["Quantity", "Error, or ε of a curve", "1 − R²"], [
    ...Object.entries(comparedCurves).map(([key, name]) => [
      name, percent(comparison[key].epsilon), number(comparison[key].one_minus_r2, 3),
    ]),
    ["dissipated energy", percent(comparison.energy_error), ""],
    ["peak rise", percent(comparison.peak_rise_error), ""],
    ...comparison.crossings.map((each) => [`current at ${amount(each.temperature_K, "K")}`, percent(each.current_error), ""]),
  ]);
}

function studyTable(study) {
  if (study.keys?.length > 1) return gridTable(study);
  const curves = Object.entries(comparedCurves);
  const head = [study.key, "Status", "Unknowns", "Wall time", "Energy", "Peak rise", "Energy error"];
  const rows = study.runs.map((run) => [
    run.value, run.status, count(run.unknowns), `${number(run.wall_s, 3)} s`, amount(run.energy_J, "J"),
    amount(run.peak_rise_K, "K"), percent(run.energy_error), ...curves.map(([key]) => percent(run[key].epsilon)),
  ]);
  const left = Object.entries(study.reference === null ? {} : study.error_left).map(
    ([key, { error, explanation }]) =>
      element("p", {}, `${inWords(key)} error left at ${study.reference}: ${percent(error)} (${explanation})`),
  );
  return element("div", {}, table([...head, ...curves.map(([, name]) => `ε of ${name}`)], rows), ...left,
    study.shown?.length ? gridTable(study) : null);
}

function limitsTable({ key, varied_key: varied, limits }) {
  const side = (run) => (run ? [run.value, amount(run.heater_energy_J, "J")] : ["", ""]);
  const head = [varied ?? "", `Safe ${key}`, "Heaters' energy", "Runs away at", "Heaters' energy", "Runs", ""];
  return table(head, limits.map((limit) => [
    limit.varied ?? "", ...side(limit.safe), ...side(limit.runaway), limit.runs.length, limit.trouble ?? "",
  ]));
}

function addOverlayText({ title, measures, runs, notes }) {
  const ofEach = (sentences) => runs.flatMap((run) => (sentences(run) ?? []).map((text) => `${run.label}: ${text}`));
  const failures = (measures.runs ?? []).filter((run) => run.status === "failed");
  addHeader(
    title,
    element("p", {}, [...new Set(runs.map((run) => run.summary.title).filter(Boolean))].join("; ")),
    measures.limits ? limitsTable(measures) : measures.runs ? studyTable(measures) : comparisonTable(measures),
    list("warnings", [
      ...failures.map((run) => `${run.value} failed: ${run.reason}`),
      ...ofEach((run) => run.summary.warnings),
    ]),
    list("notes", [...(measures.notes ?? []), ...notes, ...ofEach((run) => run.notes)]),
  );
}

function addOverlayHeadlines(runs) {
  const found = runs.map(headlines), names = [...new Set(found.flat().map(({ name }) => name))];
  const rows = runs.map((run, k) => [
    run.label, statusOf(run), ...names.map((name) => found[k].find((each) => each.name === name)?.value ?? "–"),
  ]);
  const events = runs.flatMap((run) =>
    eventsOf(run).map((event) => [run.label, amount(event.time_s, "s"), amount(event.current_A, "A"), event.description]),
  );
  if (rows.length) addSection("runs", "Runs").append(table(["Run", "Status", ...names], rows));
  if (events.length) addSection("events", "Events").append(table(["Run", "Time", "Current", "Event"], events));
}
