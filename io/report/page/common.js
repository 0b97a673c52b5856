// What every part of the page uses: elements, numbers, unpacking, and the time that the sliders share.

/** Strings among the children become text nodes. No text from the data may reach the page in any other way. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child != null));
  return made;
}

/** It is in the page at once, so that what is added to it has a size. */
function addSection(id, heading, hint) {
  const section = element("section", { id }, element("h2", {}, heading));
  if (hint) section.append(element("p", { className: "hint" }, hint));
  return document.querySelector("main").appendChild(section);
}

function menu(label, choices, onchange) {
  const select = element("select", { ariaLabel: label }, ...choices.map((choice) => element("option", {}, choice)));
  select.onchange = () => onchange(select.selectedIndex);
  return select;
}

function number(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** Times and temperatures take no prefix, and more digits, since their small differences matter. */
function amount(value, unit) {
  if (!Number.isFinite(value)) return "–";
  if (unit === "s" || unit === "K") return `${number(value, unit === "s" ? 7 : 6)} ${unit}`;
  const power = unit && value ? Math.floor(Math.log10(Math.abs(value)) / 3) : 0;
  const prefix = ["p", "n", "µ", "m", "", "k", "M", "G", "T"][power + 4];
  return (prefix === undefined ? `${number(value)} ${unit}` : `${number(value / 1000 ** power)} ${prefix}${unit}`).trim();
}

/** With enough digits to tell apart values that differ by `step`. */
function tickLabel(value, step) {
  if (Math.abs(value) < 1e-6 * step) return "0";
  const digits = Math.ceil(Math.log10(Math.abs(value) / step)) + 2;
  return number(value, Number.isFinite(digits) ? clamp(digits, 2, 15) : 4);
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The position of the item whose score is highest; the first of equals. */
function bestOf(items, score) {
  let best = 0;
  for (let k = 1; k < items.length; ++k) if (score(items[k]) > score(items[best])) best = k;
  return best;
}

const nearestFrame = (frames, time) => frames[bestOf(frames, (frame) => -Math.abs(frame.time - time))];

/** A column's name is words and then a unit, joined by underscores. */
function nameAndUnit(column) {
  const [, name, unit] = /^(.*)_(A|V|T|K|W|J|N|Pa|m|rad)$/s.exec(column) ?? [column, column, ""];
  return { name, unit };
}

const inWords = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
const withUnit = (name, unit) => (unit ? `${name} [${unit}]` : name);

// The next two undo packing.cpp.
function unpack(text, Type) {
  const characters = atob(text), bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; ++k) bytes[k] = characters.charCodeAt(k);
  return new Type(bytes.buffer);
}

function dequantise({ origin, scale, codes }) {
  const values = Float64Array.from(unpack(codes, Int16Array));
  return values.map((code) => (code === -32768 ? NaN : origin + scale * (code / 32767) ** 3));
}

/** The colour at `share`, from 0 to 1, of the way through some [red, green, blue] stops. */
function blend(stops, share) {
  const at = clamp(share, 0, 1) * (stops.length - 1), k = Math.min(Math.floor(at), stops.length - 2);
  return `rgb(${stops[k].map((from, c) => Math.round(from + (at - k) * (stops[k + 1][c] - from)))})`;
}

/** The time on show [s]. */
const clock = {
  time: undefined,
  listeners: [],
  set(time) {
    this.time = time;
    for (const listener of this.listeners) listener(time);
  },
};

/** Controls that set the clock to one of some frames. `show` gets the frame nearest to the clock. */
function timeSlider(frames, show) {
  const slider = element("input", { type: "range", min: 0, max: frames.length - 1, ariaLabel: "Time" });
  const output = element("output"), play = element("button", { disabled: frames.length < 2 }, "Play");
  slider.oninput = () => clock.set(frames[slider.value].time);
  clock.listeners.push((time) => {
    const frame = nearestFrame(frames, time);
    slider.value = frames.indexOf(frame);
    output.textContent = `t = ${amount(frame.time, "s")}`;
    show(frame);
  });

  let timer;
  const setPlaying = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(advance, 400) : undefined;
    play.textContent = playing ? "Pause" : "Play";
  };
  const advance = () => {
    const next = (Number(slider.value) + 1) % frames.length;
    clock.set(frames[next].time);
    if (next === frames.length - 1) setPlaying(false);
  };
  play.onclick = () => setPlaying(timer === undefined);
  return element("div", { className: "controls" }, play, slider, output);
}
