// Numeric variables over time, as steps: a variable holds its value between events.

const FIRST_PLOTS = 3;
const plots = new Set();

const allSeries = run.lanes.flatMap((lane) =>
  lane.variables
    .filter(({ history }) => history.values.some((value) => !Number.isNaN(numberOf(value))))
    .map(({ name, history }) => {
      const title = lane.within ? `${lane.name}.${name}` : name;
      return { lane, name, history, title, numbers: Float64Array.from(history.values, numberOf) };
    }));

/** For each pixel that has values: where, the least, the greatest, and the one that lasts. */
function columns({ history, numbers }) {
  const found = [];
  history.inView(view, 1, (first, last) => {
    let [low, high] = [Infinity, -Infinity];
    for (let entry = first; entry <= last; entry++) {
      if (numbers[entry] < low) low = numbers[entry];
      if (numbers[entry] > high) high = numbers[entry];
    }
    found.push({ x: view.clampedX(history.seconds[first]), low, high, lasting: numbers[last] });
  });
  return found;
}

function short(value) {
  const text = String(Number(value.toPrecision(4)));
  return text.length > 8 ? value.toExponential(2) : text;
}

function paintPlot({ series, canvas, colour }) {
  const [context, height, found] = [pen(canvas), canvas.clientHeight, columns(series)];
  const low = found.reduce((least, column) => Math.min(least, column.low), Infinity);
  const high = found.reduce((most, column) => Math.max(most, column.high), -Infinity);
  const y = (value) => (high > low ? height - 8 - ((value - low) / (high - low)) * (height - 16) : height / 2);
  const [value, room] = [series.history.after(cursor.event), view.left - 72];
  const exact = textOf(value);
  const fits = exact.length * CHARACTER < room - 28 || Number.isNaN(numberOf(value));
  write(context, fitted(series.title, room), 0, 17, colours.series[colour]);
  write(context, fits ? fitted(exact, room - 28) : `≈${short(numberOf(value))}`, 28, 39, colours.ink);
  context.font = FONT.replace("12px", "10px");
  for (const value of low <= high ? new Set([low, high]) : []) {
    write(context, short(value), view.left - 10, y(value), colours.muted, "right");
  }
  paintTrack(context, height, () => {
    Object.assign(context, { strokeStyle: colours.series[colour], lineWidth: 1.5, lineJoin: "round" });
    context.beginPath();
    found.forEach(({ x, low, high, lasting }, position) => {
      if (low <= high) [low, high].forEach((value) => context.lineTo(x, y(value)));
      if (Number.isNaN(lasting)) {
        // What is no number leaves a gap.
        context.stroke();
        context.beginPath();
      } else {
        context.lineTo(x, y(lasting));
        context.lineTo(found[position + 1]?.x ?? view.right, y(lasting));
      }
    });
    context.stroke();
  });
}

function addPlot(series) {
  const [row, canvas, remove] = [element("div", "", "plot"), element("canvas"), element("button", "×")];
  const plot = { series, canvas, colour: [0, 2, 3, 4, 5, 6][plots.size % 6] };
  Object.assign(canvas, { role: "img", ariaLabel: `Plot of ${series.title}`, title: series.title });
  remove.title = remove.ariaLabel = `Remove the plot of ${series.title}`;
  remove.onclick = () => {
    plots.delete(plot);
    row.remove();
  };
  steer(canvas, (seconds) => go(nearestEvent(series.history, seconds), series.lane));
  row.append(canvas, remove);
  $("#plots").append(row);
  plots.add(plot);
  repaint();
}

const plotChooser = $("#add-plot");
plotChooser.append(new Option("Add a plot…"), ...allSeries.map((series) => new Option(series.title)));
plotChooser.hidden = allSeries.length === 0;
plotChooser.onchange = () => {
  if (plotChooser.selectedIndex > 0) addPlot(allSeries[plotChooser.selectedIndex - 1]);
  plotChooser.selectedIndex = 0;
  plotChooser.blur();
};

/**
 * A statistic is what the model's author cares about, while another variable may be scratch space.
 * What rises and falls says more than a counter does, and above all a whole number, which is
 * usually the length of a queue. Of a collector, only the level and the mean tell a story.
 */
function interest({ lane, name, numbers }) {
  const [field, part] = name.split(".");
  // A counter falls once too, when the warm-up ends.
  const falls = numbers.filter((value, entry) => value < numbers[entry - 1]).length > 1;
  const isWhole = numbers.every(Number.isInteger);
  const isDetail = part !== undefined && part !== "level" && part !== "mean";
  return 4 * lane.type.stats.includes(field) + falls * (isWhole ? 3 : 2) - 5 * isDetail;
}

/** How much one plot would repeat another. */
function likeness(one, other) {
  const isSameField = one.name.split(".")[0] === other.name.split(".")[0];
  return one.lane.type === other.lane.type ? 1.5 + 2 * (one.lane === other.lane) + 4 * isSameField : 0;
}

function firstPlots() {
  const absences = (lane) => lane.phases.values.filter((phase) => phase === ABSENT).length;
  const changing = allSeries.filter((series) => series.numbers.length > 1 + absences(series.lane));
  const merits = new Map(changing.map((series) => [series, interest(series)]));
  const chosen = [];
  while (chosen.length < FIRST_PLOTS && merits.size > 0) {
    const [best] = [...merits].reduce((leader, next) => (next[1] > leader[1] ? next : leader));
    chosen.push(best);
    merits.delete(best);
    merits.forEach((merit, series) => merits.set(series, merit - likeness(series, best)));
  }
  return chosen;
}

firstPlots().forEach(addPlot);
painters.push(() => plots.forEach(paintPlot));

