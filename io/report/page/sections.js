// The cross-sections: panels that share a cut, a time and a view. Lengths are in mm.

const sectionQuantities = [
  { key: "T", name: "Temperature", unit: "K", colours: heatScale },
  { key: "J_over_Jc", name: "J/Jc", unit: "", colours: coolScale, ceiling: 1.5 }, // A defect's 100 would hide the rest
  { key: "B", name: "|B|", unit: "T", colours: coolScale },
  { key: "loss_density", name: "Loss", unit: "W/m³", colours: heatScale, logarithmic: true },
  { key: "hoop_stress", name: "Hoop stress", unit: "Pa", colours: heatScale },
  { key: "radial_stress", name: "Radial stress", unit: "Pa", colours: coolScale },
  { key: "hoop_strain", name: "Strain", unit: "", colours: heatScale },
  { key: "parted", name: "Parted", unit: "", colours: coolScale },
];
const inMm = (place) => Array.from(place, (metres) => 1000 * metres);

function boxAround(places) {
  const extreme = (pick, start) => [0, 1].map((axis) => places.reduce((far, place) => pick(far, place[axis]), start));
  return { low: extreme(Math.min, Infinity), high: extreme(Math.max, -Infinity) };
}

/** For a convex patch whose corners run anticlockwise. */
function holds({ corners }, [u, v]) {
  const sides = corners.map(([u0, v0], k) => {
    const [u1, v1] = corners[(k + 1) % corners.length];
    return (u1 - u0) * (v - v0) - (v1 - v0) * (u - u0);
  });
  return sides.every((side) => side >= 0) && sides.some((side) => side > 0);
}

function unpackCut(sections, index) {
  const view = sections.views[index], numbers = unpack(view.corners, Float32Array), blocks = unpack(view.blocks, Uint16Array);
  let at = 0;
  const patches = Array.from(unpack(view.sizes, Uint8Array), (size, k) => ({
    block: sections.blocks[blocks[k]],
    corners: Array.from({ length: size }, () => inMm([numbers[at++], numbers[at++]])),
  }));

  // At first the view has the whole width, and the height of the windings and hot spots rather than of long leads.
  const cornersOf = (some) => some.flatMap((patch) => patch.corners);
  const home = boxAround(cornersOf(patches)), windings = cornersOf(patches.filter((patch) => patch.block.winding));
  if (index === 0 && windings.length) {
    const spots = sections.frames.filter((frame) => frame.marker).map((frame) => inMm(frame.marker.views[0].place));
    const { low, high } = boxAround([...windings, ...spots]);
    [home.low[1], home.high[1]] = [low[1], high[1]];
  }
  const degrees = number((((view.angle * 180) / Math.PI) + 360) % 360);
  const foot = view.foot ? `, from x = ${number(1000 * view.foot)} mm` : "";
  const where = view.normal ? `${view.normal} = ${number(1000 * view.at)} mm` : `${degrees}°${foot}`;
  return { index, patches, axes: view.axes, home: scaled(home, 1.1), name: `(${view.axes.join(", ")}) at ${where}` };
}

/** The view grown by a factor around a place, by default its middle. */
function scaled({ low, high }, factor, around = [0, 1].map((axis) => (low[axis] + high[axis]) / 2)) {
  const moved = (place) => place.map((value, axis) => around[axis] + factor * (value - around[axis]));
  return { low: moved(low), high: moved(high) };
}

class CrossSections {
  constructor(sections) {
    this.sections = sections;
    this.cuts = sections.views.map((_, index) => unpackCut(sections, index));
    this.panels = sectionQuantities.filter(({ key }) => key in sections.frames[0].views[0]).map((quantity) => new Panel(quantity));
    for (const panel of this.panels) this.listenTo(panel);

    const checkbox = (label) => {
      const box = element("input", { type: "checkbox", onchange: () => this.draw() });
      controls.append(element("label", {}, box, ` ${label}`));
      return box;
    };
    const controls = timeSlider(sections.frames, (frame) => this.show(frame));
    controls.append(menu("Cut", this.cuts.map((cut) => `Cut ${cut.name}`), (index) => this.choose(index)));
    this.toScale = checkbox("To scale");
    this.fixedColours = checkbox("Same colours at all times");
    this.withMesh = Object.assign(checkbox("Mesh"), { id: "with-mesh", checked: true });
    controls.append(element("button", { id: "close-up", onclick: () => this.closeUp() }, "Close up on the hot spot"));
    this.caption = element("p", { id: "hot-spot" });
    this.grid = element("div", { className: "panels" }, ...this.panels.map((panel) => panel.card));
    const hint = "Means over cells. Ctrl and the wheel, or a pinch, zooms; drag to pan, and double-click to see all.";
    addSection("sections", "Cross-sections", hint).append(controls, this.grid, this.caption);
    this.choose(0);
    addEventListener("resize", () => this.draw());
  }

  choose(index) {
    this.cut = this.cuts[index];
    const { low, high } = (this.view = this.cut.home);
    this.toScale.checked = index > 0;
    this.grid.classList.toggle("wide", high[0] - low[0] > 0.9 * (high[1] - low[1]));
    if (this.frame) this.show(this.frame);
  }

  /** Near enough to see the cells around the marker. */
  closeUp() {
    if (!this.marker) return;
    const away = ({ corners }) => Math.hypot(...corners[0].map((value, axis) => value - this.marker.place[axis]));
    const nearest = this.cut.patches.map((patch) => [away(patch), patch]).sort((a, b) => a[0] - b[0]).slice(0, 300);
    this.move(scaled(boxAround(nearest.flatMap(([, patch]) => patch.corners)), 1.1));
  }

  show(frame) {
    this.frame = frame;
    this.values = this.panels.map((panel) => dequantise(frame.views[this.cut.index][panel.quantity.key]));
    const { marker } = frame, seen = marker?.views[this.cut.index], byHeat = this.sections.marked === "T";
    this.marker = marker && { place: inMm(seen.place), inCut: seen.in_cut };
    this.caption.textContent = !marker
      ? "No cell stands out at this time."
      : `The ring marks the ${byHeat ? "hottest cell" : "highest loss, since no cell has warmed"}: ` +
        `${amount(marker.value, byHeat ? "K" : "W/m³")}, in ${this.sections.blocks[marker.block].name}, ` +
        `at (x, y, z) = (${inMm(marker.point).map((mm) => tickLabel(mm, 0.1)).join(", ")}) mm.` +
        (seen.in_cut ? "" : " It is dashed, since the cell lies outside this cut.");
    this.draw();
  }

  draw() {
    this.panels.forEach((panel, k) => {
      const frames = this.fixedColours.checked ? this.sections.frames : [this.frame];
      const ranges = frames.map((frame) => frame.views[this.cut.index][panel.quantity.key]);
      const low = Math.min(...ranges.map((range) => range.low)), high = Math.max(...ranges.map((range) => range.high));
      panel.look(this.view, this.toScale.checked);
      panel.draw(this.cut, this.values[k], colourScale(panel.quantity, low, high), this.marker, this.withMesh.checked);
    });
    this.describe();
  }

  /** Under each panel, its value at a place; or else its largest. */
  describe(place) {
    const patch = place ? this.cut.patches.findIndex((each) => holds(each, place)) : -1;
    this.panels.forEach(({ legend, quantity: { key, unit } }, k) => {
      legend.textContent = patch < 0
        ? `up to ${amount(this.frame.views[this.cut.index][key].high, unit)}`
        : `${amount(this.values[k][patch], unit)} at (${place.map((mm) => number(mm)).join(", ")}) mm, ` +
          `in ${this.cut.patches[patch].block.name}`;
    });
  }

  /** Several events between two pictures cost one drawing. */
  move(view) {
    this.view = view;
    for (const panel of this.panels) panel.look(view, this.toScale.checked);
    cancelAnimationFrame(this.pending);
    this.pending = requestAnimationFrame(() => this.draw());
  }

  listenTo(panel) {
    const { canvas } = panel, placeOf = (event) => panel.placeOf([event.offsetX, event.offsetY]);
    let held;
    canvas.onpointerdown = (event) => {
      held = placeOf(event);
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = () => (held = undefined);
    canvas.onpointermove = (event) => {
      const place = placeOf(event);
      if (!held) return this.describe(place);
      const dragged = (corner) => corner.map((value, axis) => value + held[axis] - place[axis]);
      this.move({ low: dragged(this.view.low), high: dragged(this.view.high) });
    };
    canvas.onpointerleave = () => this.describe();
    canvas.ondblclick = () => this.move(this.cut.home);
    canvas.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // The wheel alone scrolls the page
      event.preventDefault();
      const view = scaled(this.view, Math.exp(clamp(event.deltaY, -30, 30) / 100), placeOf(event));
      const size = (view.high[0] - view.low[0]) / (this.cut.home.high[0] - this.cut.home.low[0]);
      if (size > 1e-5 && size < 100) this.move(view);
    };
  }
}
