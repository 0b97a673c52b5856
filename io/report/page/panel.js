// One quantity over one cut, on a canvas: its patches, axes, colour bar and marker. Lengths are in mm.

const shades = 128;
const heatScale = [[24, 22, 70], [92, 36, 130], [180, 55, 110], [238, 110, 55], [250, 185, 60], [252, 244, 170]];
const coolScale = [[35, 30, 95], [35, 90, 160], [30, 150, 160], [95, 195, 120], [240, 232, 95]];

/** About `wanted` round values between two others, as [value, label]. */
function ticks(low, high, wanted) {
  if (!(high - low > 1e-13 * Math.abs(high))) return [[low, number(low, 6)]];
  const rough = (high - low) / Math.max(wanted, 2), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.8 * rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step)
    .map((value) => [value, tickLabel(value, step)]);
}

/** Gives a value its share of the colour bar. A logarithmic one spans five powers of ten. */
function colourScale({ logarithmic, ceiling = Infinity }, low, highest) {
  const high = Math.min(highest, Math.max(ceiling, low));
  if (logarithmic && high > 0) {
    const top = Math.log10(high), powers = [4, 3, 2, 1, 0].map((down) => Math.floor(top) - down);
    return {
      share: (value) => (Math.log10(Math.max(value, 0)) - top) / 5 + 1,
      ticks: powers.map((power) => [10 ** power, `1e${power}`]),
    };
  }
  const marks = ticks(low, high, 5).map(([value, label]) => [value, value === high && highest > high ? `≥ ${label}` : label]);
  return { share: (value) => (high > low ? (value - low) / (high - low) : 0), ticks: marks };
}

class Panel {
  /** `quantity` is {key, name, unit, colours}, with the options of colourScale. */
  constructor(quantity) {
    this.quantity = quantity;
    this.canvas = element("canvas", { role: "img", ariaLabel: `${quantity.name} over the cut` });
    this.legend = element("div", { className: "legend" });
    const heading = element("h3", {}, withUnit(quantity.name, quantity.unit));
    this.card = element("div", { className: "card" }, heading, this.canvas, this.legend);
  }

  /** The part of the canvas inside the axes [px]. */
  get area() {
    const [left, top] = [46, 8], { clientWidth, clientHeight } = this.canvas;
    return { left, top, width: Math.max(clientWidth - left - 84, 10), height: clientHeight - top - 34 };
  }

  /** `view` is {low, high}, each a place. To scale, it is widened along one axis. */
  look(view, toScale) {
    const { left, top, width, height } = this.area;
    let scales = [width / (view.high[0] - view.low[0]), height / (view.high[1] - view.low[1])];
    if (toScale) scales = scales.map(() => Math.min(...scales));
    const [u, v] = [0, 1].map((axis) => (view.low[axis] + view.high[axis]) / 2);
    const [x, y] = [left + width / 2, top + height / 2];
    this.pixelOf = (place) => [x + (place[0] - u) * scales[0], y - (place[1] - v) * scales[1]];
    this.placeOf = (pixel) => [u + (pixel[0] - x) / scales[0], v - (pixel[1] - y) / scales[1]];
  }

  draw(cut, values, scale, marker, withMesh) {
    const { canvas, area } = this, context = canvas.getContext("2d");
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.save();
    context.beginPath();
    context.rect(area.left, area.top, area.width, area.height);
    context.fillStyle = "#eef1f5";
    context.fill();
    context.clip();
    this.drawPatches(context, cut.patches, values, scale);
    if (withMesh) this.drawEdges(context, cut.patches);
    if (marker) this.drawMarker(context, marker);
    context.restore();
    context.font = "11px sans-serif";
    context.textBaseline = "middle";
    this.drawBar(context, area, scale);
    this.drawAxes(context, area, cut.axes);
  }

  /** From low to high, so that a peak thinner than a pixel stays on top. Outlines close the seams. */
  drawPatches(context, patches, values, scale) {
    const byShade = Array.from({ length: shades }, () => []);
    patches.forEach((patch, k) => byShade[Math.round(clamp(scale.share(values[k]), 0, 1) * (shades - 1))]?.push(patch));
    context.lineWidth = 1;
    context.lineJoin = "bevel";
    byShade.forEach((own, shade) => {
      context.fillStyle = context.strokeStyle = blend(this.quantity.colours, shade / (shades - 1));
      for (const { corners } of own) {
        context.beginPath();
        for (const corner of corners) context.lineTo(...this.pixelOf(corner));
        context.closePath();
        context.fill();
        context.stroke();
      }
    });
  }

  /** Grey shows on every colour. Cells too thin to tell apart get none, or the lines would hide them. */
  drawEdges(context, patches) {
    Object.assign(context, { strokeStyle: "rgba(128, 128, 128, 0.7)", lineWidth: 0.6 });
    context.beginPath();
    for (const { corners } of patches) {
      const pixels = corners.map((corner) => this.pixelOf(corner));
      const edges = pixels.map((from, k) => [from, pixels[(k + 1) % pixels.length]]);
      const area = Math.abs(edges.reduce((sum, [[x0, y0], [x1, y1]]) => sum + x0 * y1 - x1 * y0, 0)) / 2;
      if (area < 2.5 * Math.max(...edges.map(([[x0, y0], [x1, y1]]) => Math.hypot(x1 - x0, y1 - y0)))) continue;
      context.moveTo(...pixels.at(-1));
      for (const pixel of pixels) context.lineTo(...pixel);
    }
    context.stroke();
  }

  drawMarker(context, { place, inCut }) {
    for (const [colour, width] of [["white", 4.5], ["#e0102b", 2]]) {
      Object.assign(context, { strokeStyle: colour, lineWidth: width });
      context.setLineDash(inCut || colour === "white" ? [] : [4, 3]);
      context.beginPath();
      context.arc(...this.pixelOf(place), 10, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  drawBar(context, { left, top, width, height }, scale) {
    const gradient = context.createLinearGradient(0, top + height, 0, top), { colours } = this.quantity;
    colours.forEach((colour, k) => gradient.addColorStop(k / (colours.length - 1), `rgb(${colour})`));
    context.fillStyle = gradient;
    context.fillRect(left + width + 8, top, 12, height);
    context.fillStyle = "#5d6877";
    for (const [value, label] of scale.ticks) {
      const y = top + height * (1 - scale.share(value));
      context.fillRect(left + width + 20, y - 0.5, 3, 1);
      context.fillText(label, left + width + 25, y, 58);
    }
  }

  drawAxes(context, { left, top, width, height }, names) {
    const low = this.placeOf([left, top + height]), high = this.placeOf([left + width, top]);
    context.textAlign = "right";
    for (const [value, label] of ticks(low[1], high[1], height / 50)) {
      const y = this.pixelOf([0, value])[1];
      context.fillRect(left - 3, y - 0.5, 3, 1);
      context.fillText(label, left - 5, y, 30);
    }
    context.textAlign = "center";
    for (const [value, label] of ticks(low[0], high[0], width / 60)) {
      const x = this.pixelOf([value, 0])[0];
      context.fillRect(x - 0.5, top + height, 1, 3);
      context.fillText(label, x, top + height + 11);
    }
    context.fillText(`${names[0]} [mm]`, left + width / 2, top + height + 26);
    context.rotate(-Math.PI / 2);
    context.fillText(`${names[1]} [mm]`, -top - height / 2, 6);
  }
}
