// Walks the events, and shows each on the diagrams.

/** A diagram shrinks to fit its pane only while it can be read; beyond that the pane scrolls. */
const LEAST_SCALE = 0.6;

function fit(figure) {
  const svg = figure.firstChild;
  if (!svg) return;
  const { width, height } = svg.viewBox.baseVal;
  const fitting = Math.min(1, (figure.offsetWidth - 1) / width, (figure.offsetHeight - 1) / height);
  const scale = Math.max(LEAST_SCALE, fitting);
  Object.assign(svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
}

/** Gives a pane the height of the tallest diagram that it will show, so that it never jumps. */
function sizePane(pane, types) {
  const heights = [...new Set(types)].map((type) => drawingOf(type).viewBox.baseVal.height);
  pane.querySelector("figure").style.height = `${Math.max(0, ...heights) + 2}px`;
}

/** A copy of a type's phases or network. A hand-written model has only its card to show. */
function drawingOf(type) {
  const card = $(`#type-${type} svg`);
  const drawing = card.querySelector(".drawing");
  const copy = card.cloneNode(!drawing);
  if (drawing) {
    const { x, y, width, height } = drawing.getBBox();
    copy.setAttribute("viewBox", `${x - 4} ${y - 4} ${width + 8} ${height + 8}`);
    copy.append(drawing.cloneNode(true));
  }
  return copy;
}

/** Shows the diagram of a type in a pane, with the parts that match `selector` lit. */
function light(pane, type, selector) {
  const figure = pane.querySelector("figure");
  if (figure.dataset.type !== String(type)) {
    figure.dataset.type = type;
    pane.querySelector("h2 span").textContent = run.types[type].name;
    figure.replaceChildren(drawingOf(type));
    figure.querySelectorAll(".never").forEach((part) => part.classList.remove("never"));
    fit(figure);
  }
  figure.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  figure.querySelectorAll(selector).forEach((part) => part.classList.add("lit"));
  const part = figure.querySelector(".lit")?.getBoundingClientRect();
  const frame = figure.getBoundingClientRect();
  const beyond = (low, high) => Math.min(0, part[low] - frame[low] - 20) || Math.max(0, part[high] - frame[high] + 30);
  if (part) figure.scrollBy(beyond("left", "right"), beyond("top", "bottom"));
}

/** `mail` holds ports and texts in turn, and at the end the number of any that were left out. */
function messages(verb, mail, ports, mark) {
  const parts = mail.length ? [element("span", verb, "muted")] : [];
  for (let at = 0; at < mail.length; at += 2) {
    const text = mail[at + 1];
    if (text === undefined) parts.push(element("span", `and ${mail[at].toLocaleString("en")} more`, "muted"));
    else parts.push(element("span", `${ports[mail[at]]}${mark}${text && `(${text})`}`));
  }
  return parts;
}

function showEvent(event, lane) {
  const total = run.events.length.toLocaleString("en");
  $("#position").textContent = `event ${(cursor.event + 1).toLocaleString("en")} of ${total}`;
  $("#slider").value = cursor.event + 1;
  $("#time").textContent = event?.time ?? run.startTime;
  $("#model").textContent = fitted((event?.lane ?? lane).path, 60 * CHARACTER);
  $("#kind").textContent = event ? KINDS[event.kind] : "at the start";
  const isLost = event?.kind === UNDELIVERED;
  $("#edge").textContent = isLost ? `for ${event.received[1]}` : event?.lane.type.edges[event.edge] ?? "";
  $("#messages").replaceChildren(...(event && !isLost ? [
    ...messages(event.kind === TIMER ? "ran out" : "received", event.received, event.lane.type.inputs, "?"),
    ...messages("sent", event.sent, event.lane.type.outputs, "!"),
  ] : []));
}

function showState(lane) {
  const row = (name, history, text) => {
    const changed = cursor.event >= 0 && history.events[countUpTo(history.events, cursor.event) - 1] === cursor.event;
    const cells = element("tr", "", changed ? "changed" : "");
    cells.append(element("td", name), element("td", text));
    return cells;
  };
  const phase = lane.type.phases[lane.phases.after(cursor.event)];
  $("#state tbody").replaceChildren(
    ...(phase ? [row("phase", lane.phases, phase)] : []),
    ...lane.variables.map(({ name, history }) => row(name, history, textOf(history.after(cursor.event)))),
  );
}

/** Moves to just after an event, and shows `lane`: by default that of the event. */
function go(number, lane) {
  cursor.event = Math.min(Math.max(number, -1), run.events.length - 1);
  const event = run.events[cursor.event];
  cursor.lane = lane ??= event?.lane ?? cursor.lane;
  cursor.seconds = event?.seconds ?? run.start;
  showEvent(event, lane);
  showState(lane);
  const edge = event?.lane === lane ? event.edge : -1;
  const [before, after] = [cursor.event - 1, cursor.event].map((at) => lane.phases.after(at));
  light($("#phases"), lane.typeNumber, `[data-phase="${after}"], [data-edge="${edge}"][data-from~="${before}"]`);
  const [around, component] = lane.within ?? [0, -1];
  if (!$("#network").hidden) light($("#network"), around, `[data-component="${component}"]`);
  if (cursor.seconds < view.from || cursor.seconds > view.to) look(cursor.seconds, 0.5, view.to - view.from);
  scrollToLane(lane);
  repaint();
}

function step(by, isWithinLane) {
  if (!isWithinLane) return go(cursor.event + by);
  const { events } = cursor.lane.all;
  const next = by > 0 ? events[countUpTo(events, cursor.event)] : events[countUpTo(events, cursor.event - 1) - 1] ?? -1;
  go(next ?? cursor.event, cursor.lane);
}

const KEYS = {
  ArrowRight: (press) => step(1, press.shiftKey),
  ArrowLeft: (press) => step(-1, press.shiftKey),
  Home: () => go(-1),
  End: () => go(Infinity),
  "+": () => zoom(1 / 2),
  "=": () => zoom(1 / 2),
  "-": () => zoom(2),
  0: () => zoom(Infinity),
};

function goToAddress() {
  go(Number(/^#event=(\d+)$/.exec(location.hash)?.[1] ?? 0) - 1);
}

function startReplay() {
  $("#replay").hidden = false;
  $("#network").hidden = !run.lanes.some((lane) => lane.within);
  sizePane($("#phases"), run.lanes.map((lane) => lane.typeNumber));
  sizePane($("#network"), run.lanes.map((lane) => lane.within?.[0] ?? 0));
  Object.assign($("#slider"), { max: run.events.length, oninput: () => go($("#slider").value - 1) });
  Object.entries({ first: "Home", back: "ArrowLeft", forward: "ArrowRight", last: "End" })
    .forEach(([button, key]) => ($(`#${button}`).onclick = KEYS[key]));
  addEventListener("keydown", (press) => {
    if (!Object.hasOwn(KEYS, press.key) || press.ctrlKey || press.metaKey || press.altKey) return;
    if (press.target === plotChooser) return;
    press.preventDefault();
    KEYS[press.key](press);
  });
  addEventListener("hashchange", goToAddress);
  const panes = new ResizeObserver((changes) => changes.forEach(({ target }) => fit(target)));
  document.querySelectorAll("#stage figure").forEach((figure) => panes.observe(figure));
  look(run.start, 0, Infinity);
  // The page opens on the model of the first plot, which may lie below a large group.
  cursor.lane = [...plots][0]?.series.lane ?? cursor.lane;
  scroller.scrollTop = (cursor.lane.position + 1 - Math.floor(scroller.clientHeight / LANE / 2)) * LANE;
  goToAddress();
}

for (const row of document.querySelectorAll(".edges .never")) {
  const arrows = row.closest(".type").querySelectorAll(`[data-edge="${row.sectionRowIndex}"]`);
  arrows.forEach((arrow) => arrow.classList.add("never"));
}
if (run.lanes.length) startReplay();
