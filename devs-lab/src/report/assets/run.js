// The recorded run, indexed for look-up. Its texts are the model's, so they reach the page only
// through textContent and the canvas.

const $ = (selector) => document.querySelector(selector);

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** How many of the ascending `values` are at most `limit`. */
function countUpTo(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Values that each hold from an event until the next. The event -1 is the start. */
class History {
  events = [];
  seconds = [];
  values = [];

  add(event, seconds, value) {
    this.events.push(event);
    this.seconds.push(seconds);
    this.values.push(value);
  }

  after(event) {
    return this.values[countUpTo(this.events, event) - 1];
  }

  /** Calls `visit(first, last)` for each batch of entries in the view that lie within `pixels`. */
  inView(view, pixels, visit) {
    let first = Math.max(0, countUpTo(this.seconds, view.from - view.grain) - 1);
    while (first < this.seconds.length && this.seconds[first] <= view.to) {
      const next = countUpTo(this.seconds, this.seconds[first] + pixels * view.grain);
      visit(first, next - 1);
      first = next;
    }
  }
}

const KINDS = ["timeout", "message", "timeout and message", "ignores a message", "input", "output", "did not finish", "timer", "reply", "starts", "ends", "undelivered"];
const [IGNORED, TIMER, START, END, UNDELIVERED] = [3, 7, 9, 10, 11];
/** The phase of a model that has not started, or has ended. */
const ABSENT = -2;

/** Six digits, or all those before the point, as in the table of statistics. */
const rounded = (number) => (Math.abs(number) >= 1e6 ? Math.round(number) : Number(number.toPrecision(6)));
const textOf = (value) => String(typeof value === "number" ? rounded(value) : Array.isArray(value) ? value[0] : value ?? "");
const numberOf = (value) => (Array.isArray(value) ? value[1] : typeof value === "number" ? value : NaN);

function readLane({ path, type, within, phase, variables }, position, data) {
  const startingWith = (value) => {
    const history = new History();
    history.add(-1, data.start[1], value);
    return history;
  };
  const name = path.slice(path.indexOf(".") + 1);
  return {
    position, path, name, within,
    typeNumber: type,
    type: data.types[type],
    phases: startingWith(phase),
    variables: variables.map(([name, value]) => ({ name, history: startingWith(value) })),
    all: new History(),
    sent: new History(),
    received: new History(),
    ignored: new History(),
  };
}

function readRun(data) {
  const lanes = data.lanes.map((lane, position) => readLane(lane, position, data));
  let [time, seconds] = data.start;
  const events = data.events.map((row, number) => {
    const [position, kind, edge, phase, received, sent, changes] = row;
    if (row.length > 7) [time, seconds] = [row[7], row[8]];
    const lane = lanes[position];
    lane.all.add(number, seconds, null);
    if (kind === START || kind === END) lane.phases.add(number, seconds, kind === END ? ABSENT : phase);
    else if (phase >= 0 && phase !== lane.phases.values.at(-1)) lane.phases.add(number, seconds, phase);
    if (sent.length) lane.sent.add(number, seconds, lane.type.outputs[sent[0]]);
    if (kind === UNDELIVERED) lane.ignored.add(number, seconds, received[1]);
    else if (received.length) {
      (kind === IGNORED ? lane.ignored : lane.received).add(number, seconds, lane.type.inputs[received[0]]);
    }
    for (let at = 0; at < changes.length; at += 2) {
      lane.variables[changes[at]].history.add(number, seconds, changes[at + 1]);
    }
    if (kind === END) lane.variables.forEach(({ history }) => history.add(number + 1, seconds, null));
    return { lane, kind, edge, received, sent, time, seconds };
  });
  return { types: data.types, lanes, events, startTime: data.start[0], start: data.start[1], end: data.end[1] };
}

const run = readRun(JSON.parse($("#run").textContent));

/** The event that the stepper stands just after, and the lane that it shows. */
const cursor = { event: -1, lane: run.events[0]?.lane ?? run.lanes[0], seconds: run.start };

