// Plays each space. Its texts are the model's, so they reach the page only through textContent and
// the canvas.

const FRAMES_A_SECOND = 12;
const FONT = '11px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

const make = (tag, textContent = "", className = "") => Object.assign(document.createElement(tag), { textContent, className });
const short = (number) => (Math.abs(number) >= 1e6 && Math.abs(number) < 1e12 ? Math.round(number).toLocaleString("en") : String(Number(number.toPrecision(6))));
const themed = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).arrayBuffer();
}

/** Clears a canvas, and gives a pen that counts in CSS pixels. */
function pen(canvas) {
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { font: FONT, textBaseline: "middle", imageSmoothingEnabled: false });
}

class Player {
  frame = 0;
  /** The pixel under the pointer, which in a drawn graph is the cell. */
  pointed = -1;
  /** The values of the frame that is shown, for each variable. */
  values = [];
  timer = null;
  requests = 0;

  constructor(section, data, cells) {
    Object.assign(this, { section, data, cells, variable: data.lead, part: (name) => section.querySelector(`.${name}`) });
    this.points = data.links && arrange(data.shape[0], data.links);
    const [scrub, chooser, map, totals] = ["scrub", "variable", "map", "totals"].map(this.part);
    Object.assign(scrub, { max: data.frames.length - 1, oninput: () => this.show(Number(scrub.value)) });
    chooser.append(...data.variables.map(({ name }) => new Option(name)));
    chooser.selectedIndex = data.lead;
    chooser.onchange = () => ((this.variable = chooser.selectedIndex), this.paint());
    this.part("play").onclick = () => this.toggle();
    map.onpointermove = (move) => ((this.pointed = this.pixelAt(move.offsetX, move.offsetY)), this.describe());
    totals.onclick = (click) => this.show(Math.max(0, data.frames.findLastIndex(({ seconds }) => this.xOf(seconds) <= click.offsetX)));
    // The arrow keys belong to these controls while one has the focus.
    section.addEventListener("keydown", (press) => press.stopPropagation());
    new ResizeObserver(() => this.paint()).observe(map);
    this.part("limits").textContent = [
      data.stride > 1 && `The map shows one cell in ${data.stride} along each side. The totals are of all cells.`,
      data.shape.length > 2 && "The layers of the further axes lie side by side.",
      data.isGraph && !data.links && "The graph is too large to draw, so its cells lie in rows.",
      data.isThinned && "The frames leave out some instants.",
      data.isCut && "Some variables are left out.",
    ].filter(Boolean).join(" ");
    this.show(0);
  }

  toggle() {
    const last = this.data.frames.length - 1;
    if (!this.timer && this.frame === last) this.show(0);
    const advance = () => (this.frame < last ? this.isLoading || this.show(this.frame + 1) : this.toggle());
    this.timer = this.timer ? clearInterval(this.timer) : setInterval(advance, 1000 / FRAMES_A_SECOND);
    this.part("play").textContent = this.timer ? "Pause" : "Play";
  }

  async show(frame) {
    const request = ++this.requests;
    [this.frame, this.isLoading, this.part("scrub").value] = [frame, true, frame];
    const buffers = await Promise.all(this.data.frames[frame].pictures.map((picture) => inflate(this.data.pictures[picture])));
    if (request !== this.requests) return;
    [this.values, this.isLoading] = [buffers.map((buffer) => new Float32Array(buffer)), false];
    this.paint();
    this.part("when").textContent = this.data.frames[frame].time;
    this.section.dataset.frame = frame;
  }

  /** Red, green and blue; nothing for a cell without a value. */
  colour(value) {
    const { ramp, swatches, variables } = this.data;
    const { labels, low, high } = variables[this.variable];
    if (value === undefined || Number.isNaN(value)) return null;
    if (labels.length) return swatches[value % swatches.length] ?? null;
    const way = Math.min(Math.max((value - low) / (high - low) || 0, 0), 1) * (ramp.length - 1);
    const stop = Math.min(Math.floor(way), ramp.length - 2);
    return ramp[stop].map((channel, at) => channel + (ramp[stop + 1][at] - channel) * (way - stop));
  }

  paint() {
    if (!this.data.variables.length) return;
    const [map, { name }] = [this.part("map"), this.data.variables[this.variable]];
    map.ariaLabel = `Map of ${name}`;
    if (this.points) this.paintGraph(pen(map));
    else this.paintGrid(pen(map));
    this.paintKey();
    this.paintTotals();
    this.describe();
  }

  /** Where the picture lies on the canvas: left, top, width and height. A single row is made taller. */
  get box() {
    const [{ clientWidth, clientHeight }, { width, height }] = [this.part("map"), this.data];
    const zoom = Math.min(clientWidth / width, clientHeight / height);
    const size = this.points ? Array(2).fill(Math.min(clientWidth, clientHeight) - 80) : [width * zoom, Math.max(height * zoom, 40)];
    return [(clientWidth - size[0]) / 2, (clientHeight - size[1]) / 2, ...size];
  }

  paintGrid(context) {
    const [{ width, height }, values] = [this.data, this.values[this.variable] ?? []];
    const [image, small] = [new ImageData(width, height), new OffscreenCanvas(width, height)];
    values.forEach((value, pixel) => {
      const colour = this.colour(value);
      if (colour) image.data.set([...colour, 255], 4 * pixel);
    });
    small.getContext("2d").putImageData(image, 0, 0);
    context.drawImage(small, ...this.box);
  }

  placeOf(cell) {
    const [left, top, width, height] = this.box;
    return [left + this.points[cell][0] * width, top + this.points[cell][1] * height];
  }

  get radius() {
    return Math.min(16, Math.max(3, 45 / Math.sqrt(this.points.length)));
  }

  paintGraph(context) {
    const places = this.points.map((_, cell) => this.placeOf(cell));
    Object.assign(context, { strokeStyle: themed("muted"), globalAlpha: 0.5, textAlign: "center" });
    context.beginPath();
    this.data.links.forEach(([from, to]) => (context.moveTo(...places[from]), context.lineTo(...places[to])));
    context.stroke();
    context.globalAlpha = 1;
    places.forEach(([x, y], cell) => {
      context.fillStyle = `rgb(${this.colour(this.values[this.variable]?.[cell]) ?? [128, 128, 128]})`;
      context.beginPath();
      context.arc(x, y, this.radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    });
    context.fillStyle = themed("ink");
    if (places.length <= 60) places.forEach(([x, y], cell) => context.fillText(this.data.names[cell].slice(0, 20), x, y + this.radius + 9));
  }

  pixelAt(x, y) {
    if (this.points) return this.points.findIndex((_, cell) => Math.hypot(...this.placeOf(cell).map((at, axis) => at - [x, y][axis])) <= this.radius + 2);
    const [[left, top, across, down], { width, height }] = [this.box, this.data];
    const [column, row] = [Math.floor(((x - left) / across) * width), Math.floor(((y - top) / down) * height)];
    return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : -1;
  }

  describe() {
    const { shape, origin, names, variables, isGraph } = this.data;
    let rest = this.cells[this.pointed];
    if (rest === undefined || rest === 0xffffffff) return;
    const name = isGraph ? names[rest] ?? `number ${rest}` : null;
    const coordinates = shape.map((side, axis) => {
      const place = rest % side;
      rest = Math.floor(rest / side);
      return origin[axis] + place;
    });
    this.part("cell").textContent = `Cell ${name ?? `[${coordinates.join(", ")}]`}`;
    this.part("values").tBodies[0].replaceChildren(...variables.map(({ name, labels }, variable) => {
      const [row, value] = [make("tr"), this.values[variable]?.[this.pointed] ?? NaN];
      row.append(make("td", name), make("td", Number.isNaN(value) ? "" : labels[value] ?? short(value)));
      return row;
    }));
  }

  paintKey() {
    const { labels, low, high } = this.data.variables[this.variable];
    const patch = (background, className) => Object.assign(make("i", "", className), { style: `background: ${background}` });
    const ramp = `linear-gradient(to right, ${this.data.ramp.map((colour) => `rgb(${colour})`)})`;
    this.part("key").replaceChildren(...(labels.length
      ? labels.flatMap((label, value) => (label ? [patch(`rgb(${this.colour(value)})`), make("span", label)] : []))
      : [make("span", short(low ?? 0)), patch(ramp, "ramp"), make("span", short(high ?? 0))]));
  }

  xOf(seconds) {
    const { frames } = this.data;
    const [first, last] = [frames[0].seconds, frames.at(-1).seconds];
    return 84 + ((seconds - first) / (last - first || 1)) * (this.part("totals").clientWidth - 88);
  }

  paintTotals() {
    const [canvas, { frames, variables }] = [this.part("totals"), this.data];
    const [context, { name, labels }, bottom] = [pen(canvas), variables[this.variable], canvas.clientHeight - 22];
    const series = (labels.length ? labels : [name]).map((_, nth) => frames.map(({ totals }) => totals[this.variable]?.[nth] ?? 0));
    const [low, high] = [Math.min(0, ...series.flat()), Math.max(0, ...series.flat())];
    const y = (total) => bottom - ((total - low) / (high - low || 1)) * (bottom - 8);
    const present = labels.length ? "" : `: ${short(series[0][this.frame])}`;
    this.part("total-title").textContent = (labels.length ? `Cells with each value of ${name}` : `The sum of ${name} over all cells`) + present;
    for (const total of [low, high]) {
      Object.assign(context, { fillStyle: themed("line") }).fillRect(84, y(total), canvas.clientWidth - 88, 1);
      Object.assign(context, { fillStyle: themed("muted"), textAlign: "right" }).fillText(short(total), 78, y(total), 78);
    }
    context.fillText(frames.at(-1).time, canvas.clientWidth - 4, bottom + 14);
    Object.assign(context, { textAlign: "left" }).fillText(frames[0].time, 84, bottom + 14);
    series.forEach((totals, nth) => {
      const strokeStyle = !labels.length ? themed("accent") : nth % 8 ? `rgb(${this.colour(nth)})` : themed("muted");
      Object.assign(context, { strokeStyle, lineWidth: 2, lineJoin: "round" }).beginPath();
      totals.forEach((total, frame) => context.lineTo(this.xOf(frames[frame].seconds), y(total)));
      context.stroke();
    });
    Object.assign(context, { fillStyle: themed("lit") }).fillRect(this.xOf(frames[this.frame].seconds) - 1, 0, 2, bottom);
  }
}

for (const section of document.querySelectorAll(".space")) {
  const data = JSON.parse(section.querySelector("script").textContent);
  new Player(section, data, new Uint32Array(await inflate(data.cells)));
}
