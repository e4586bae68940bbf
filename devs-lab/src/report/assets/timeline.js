// Each model's phases and messages. Only the lanes in sight are painted, and at most one thing
// per pixel, so the cost does not depend on the number of events.

const LANE = 44;
const BAR = { top: 13, height: 18 };
const scroller = $("#scroller");

function paintPhases(context, lane, top) {
  const { seconds, values } = lane.phases;
  const bar = (entry, from, to, opacity) => {
    if (values[entry] === ABSENT) return;
    context.fillStyle = colours.series[values[entry] % colours.series.length] ?? colours.muted;
    context.globalAlpha = opacity;
    context.fillRect(from, top + BAR.top, to - from, BAR.height);
    context.globalAlpha = 1;
  };
  lane.phases.inView(view, 1, (first, last) => {
    const from = Math.round(view.clampedX(seconds[last]));
    const to = Math.round(view.clampedX(seconds[last + 1] ?? Math.max(run.end, view.to)));
    bar(last, from, to, values[last] < 0 ? 0.12 : 0.3);
    // A phase that is over within a pixel still leaves a mark.
    if (first < last) bar(values[first] === ABSENT ? first + 1 : first, from - 1, from + 1, 0.8);
    const name = lane.type.phases[values[last]];
    if (name && name.length * CHARACTER + 6 < to - from) {
      write(context, name, (from + to) / 2, top + BAR.top + BAR.height / 2 + 1, colours.ink, "center");
    }
  });
}

/** A port's name is written if it fits before the next mark, which may be one of `rivals`. */
function paintMessages(context, history, glyph, y, colour, rivals = []) {
  const { seconds, values } = history;
  history.inView(view, 4, (first, last) => {
    const x = view.x(seconds[first]);
    write(context, glyph, x, y, colour, "center");
    const rival = rivals[countUpTo(rivals, seconds[first])] ?? Infinity;
    const room = view.x(Math.min(seconds[last + 1] ?? run.end, rival)) - x;
    if (values[first].length * CHARACTER + 10 < room) write(context, values[first], x + 7, y, colour);
  });
}

painters.push(() => {
  const canvas = $("#timeline");
  const height = scroller.clientHeight;
  canvas.style.height = `${height}px`;
  const context = pen(canvas);
  const seen = run.lanes.slice(Math.floor(scroller.scrollTop / LANE), Math.ceil((scroller.scrollTop + height) / LANE));
  const top = (lane) => lane.position * LANE - scroller.scrollTop;
  for (const lane of seen) {
    context.fillStyle = colours.line;
    context.fillRect(0, top(lane), view.right + 8, 1);
    const colour = lane === cursor.lane ? colours.lit : colours.ink;
    write(context, fitted(lane.name, view.left - 16), 0, top(lane) + LANE / 2 + 1, colour);
  }
  paintTrack(context, height, () => {
    seen.forEach((lane) => paintPhases(context, lane, top(lane)));
    context.font = FONT.replace("12px", "10px");
    for (const lane of seen) {
      const below = top(lane) + LANE - 6;
      paintMessages(context, lane.sent, "▲", top(lane) + 8, colours.ink);
      paintMessages(context, lane.received, "▼", below, colours.muted, lane.ignored.seconds);
      paintMessages(context, lane.ignored, "✕", below, colours.bad, lane.received.seconds);
    }
  });
});

function scrollToLane({ position }) {
  const lowest = (position + 1) * LANE - scroller.clientHeight;
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), position * LANE);
}

for (const type of new Set(run.lanes.map((lane) => lane.type).filter((type) => type.phases.length))) {
  const entry = element("span");
  entry.append(element("span", type.name, "muted"), ...type.phases.map((name, position) => {
    const phase = element("span", name, "swatch");
    phase.style.setProperty("--colour", `var(--series-${position % 8})`);
    return phase;
  }));
  $("#phase-key").append(entry);
}
$("#lanes").style.height = `${run.lanes.length * LANE}px`;
scroller.addEventListener("scroll", repaint);
steer($("#timeline"), (seconds, y) => {
  const lane = run.lanes[Math.floor((y + scroller.scrollTop) / LANE)];
  if (lane) go(nearestEvent(lane.all, seconds) ?? cursor.event, lane);
});

