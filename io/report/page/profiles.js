// Charts over the turns, at the clock's time: turns.csv, and mechanics.csv or else stresses.csv.

/** A line {pancake, x, y} for each pancake. */
function profileLines(part, column, frame) {
  const values = dequantise(frame.values[part.names.indexOf(column)]);
  let first = 0;
  return part.pancakes.map(({ number: pancake, slots }) => {
    const y = values.subarray(first, (first += slots));
    return { pancake, x: y.map((_, slot) => slot * part.stride), y };
  });
}

/** One run shows all its pancakes, or one. Several show the same pancake of each. */
function addProfiles(runs, overlaid) {
  const sources = runs.flatMap((run, k) => [run.turns, run.stresses].filter(Boolean).map((part) => ({ run, k, part })));
  if (!sources.length) return;
  const distinct = (of) => [...new Set(sources.flatMap(({ part }) => of(part)))];
  const numbers = distinct((part) => part.pancakes.map((pancake) => pancake.number));
  const choices = overlaid ? numbers : ["all", ...numbers];
  let chosen = choices[0];

  const linesOf = (column, time) =>
    sources.filter(({ part }) => part.names.includes(column)).flatMap(({ run, k, part }) => {
      const frame = nearestFrame(part.frames, time), when = frame.time === time ? "" : ` at ${amount(frame.time, "s")}`;
      const style = (pancake) =>
        overlaid
          ? { ...runStroke(k, runs), label: run.label + when }
          : { colour: lineColour(numbers.indexOf(pancake), numbers.length), label: `pancake ${pancake}${when}` };
      return profileLines(part, column, frame)
        .filter(({ pancake }) => chosen === "all" || pancake === chosen)
        .map((line) => ({ ...line, ...style(line.pancake) }));
    });

  const section = addSection("profiles", "Turn profiles", "Turns count from 0 at the bore, and pancakes from the bottom.");
  const columns = distinct((part) => part.names);
  const slider = timeSlider(overlaid ? sources.at(-1).part.frames : sources[0].part.frames, ({ time }) => {
    for (const [k, column] of columns.entries()) {
      const lines = linesOf(column, time);
      if (lines.length) group.charts[k].show(lines);
    }
  });
  const choose = (k) => {
    chosen = choices[k];
    clock.set(clock.time);
  };
  const names = choices.map((choice) => (choice === "all" ? "All pancakes" : `Pancake ${choice}`));
  if (numbers.length > 1) slider.append(menu("Pancake", names, choose));
  section.append(slider);
  const group = new ChartGroup(section, { name: "turn" });
  for (const column of columns) group.add(headingOf(column), nameAndUnit(column).unit);
}
