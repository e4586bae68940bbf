import assert from "node:assert/strict";
import { onPage, painted, texts } from "./pages.js";

const heading = async (page) => (await texts(page, "#time, #model")).join(" ");

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await painted(page);
}

async function timeSpan(page) {
  await painted(page);
  return (await page.getAttribute("#axis", "aria-label")).match(/[\d.]+/g).map(Number);
}

onPage("the arrow keys light the phase and the edge just taken", "light", async (page) => {
  const lit = async () => [
    await page.textContent("#time"),
    ...await texts(page, "#phases .phase.lit .name"),
    ...(await texts(page, "#phases .edge.lit title")).map((edge) => edge.split(",")[0]),
  ];
  assert.deepEqual(await lit(), ["0s", "RG"]);
  for (const [key, expected] of [
    ["ArrowRight", ["60s", "RY", "RG -> RY"]],
    ["ArrowRight", ["70s", "GR", "RY -> GR"]],
    ["ArrowLeft", ["60s", "RY", "RG -> RY"]],
    ["End", ["250s", "YR", "GR -> YR"]],
    ["ArrowRight", ["250s", "YR", "GR -> YR"]],
    ["Home", ["0s", "RG"]],
  ]) {
    await press(page, key);
    assert.deepEqual(await lit(), expected);
  }
  await press(page, "End");
  assert.deepEqual(await texts(page, "#state td"), ["phase", "YR", "cycles", "1", "takeovers", "0"]);
});

onPage("edges never taken are marked in the table and the diagram", "light", async (page) => {
  assert.deepEqual(await texts(page, ".edges td:first-child"), ["2", "2", "2", "1", "never", "never"]);
  const marked = await texts(page, ".type .edge.never title");
  assert.deepEqual(marked.map((edge) => edge.split(",")[0]), ["Automatic -> BB", "BB -> RY"]);
});

onPage("the timeline zooms, moves, and follows the stepper", "light", async (page) => {
  assert.deepEqual(await timeSpan(page), [0, 260]);
  await press(page, "+", "+");
  assert.deepEqual(await timeSpan(page), [0, 65]);
  await page.mouse.move(900, (await page.locator("#timeline").boundingBox()).y + 20);
  await page.mouse.down();
  await page.mouse.move(500, 300);
  await page.mouse.up();
  const [from, to] = await timeSpan(page);
  assert.ok(from > 10 && Math.abs(to - from - 65) < 1e-9);
  await press(page, "End");
  assert.deepEqual(await timeSpan(page), [195, 260]);
  await press(page, "0");
  await page.hover("#timeline");
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.waitForFunction(() => !document.querySelector("#axis").ariaLabel.includes("from 0 "));
});

onPage("a click chooses a model, and Shift keeps to it", "gpt", async (page) => {
  const { width, height } = await page.locator("#timeline").boundingBox();
  await page.click("#timeline", { position: { x: width - 8, y: height / 2 } });
  assert.equal(await heading(page), "99s gpt.processor");
  await press(page, "Shift+ArrowLeft");
  assert.equal(await heading(page), "97s gpt.processor");
  assert.deepEqual(await texts(page, "#network .lit .name"), ["processor: Processor"]);
  assert.deepEqual(await texts(page, "#messages span"), ["sent", "done!(Job { created: 96s })"]);
});

onPage("of an edge from two phases, only the arrow taken is lit", "gpt", async (page) => {
  const litFrom = () => page.locator("#phases .edge.lit").getAttribute("data-from");
  await press(page, "ArrowRight");
  assert.equal(await litFrom(), "0");
  await press(page, "Shift+ArrowRight");
  assert.equal(await litFrom(), "1");
});

onPage("a plot climbs with its counter, and can be removed and added", "light", async (page) => {
  const heightOfLine = (share) => page.locator(".plot canvas").evaluate((canvas, share) => {
    const { data } = canvas.getContext("2d").getImageData(canvas.width * share, 0, 1, canvas.height);
    const isBlue = (row) => data[4 * row + 3] > 100 && data[4 * row + 2] - data[4 * row] > 80;
    return 1 - [...Array(canvas.height).keys()].find(isBlue) / canvas.height;
  }, share);
  assert.ok(await heightOfLine(0.3) < 0.3 && await heightOfLine(0.9) > 0.7);
  await page.click(".plot button");
  await page.selectOption("#add-plot", "takeovers");
  assert.equal(await page.locator(".plot canvas").getAttribute("aria-label"), "Plot of takeovers");
});

onPage("the first plots are statistics of different models, and the page opens on them", "building", async (page) => {
  const titles = await page.locator(".plot canvas").evaluateAll((plots) => plots.map((plot) => plot.title));
  assert.deepEqual(titles, ["lifts[0].load", "lifts[1].wait.mean", "meter.hours"]);
  assert.equal(await heading(page), "0s building.lifts[0]");
  const [top, height] = await page.locator("#scroller").evaluate((lanes) => [lanes.scrollTop, lanes.clientHeight]);
  assert.equal(top + height, 15 * 44);
  await press(page, "Shift+ArrowRight");
  assert.deepEqual((await texts(page, "#state td")).slice(2, 4), ["load", "0.666667"]);
});

onPage("the axis counts in days, hours and minutes where they suit", "building", async (page) => {
  await page.locator("#axis").evaluate((axis) => {
    axis.getContext("2d").fillText = (text) => window.labels?.add(text);
  });
  const labels = async (...keys) => {
    await press(page, ...keys);
    await page.evaluate(() => (window.labels = new Set()));
    await press(page, "Shift+ArrowLeft", "Shift+ArrowRight");
    return page.evaluate(() => [...window.labels].join(", "));
  };
  const closer = (times) => Array(times).fill("+");
  assert.equal(await labels(), "0s, 6h, 12h, 18h, 1d, 1d 6h, 1d 12h, 1d 18h, 2d");
  assert.match(await labels(...closer(4)), /^0s, 15min, 30min, 45min, 1h, 1h 15min, /);
  assert.match(await labels("End", ...closer(12)), /^(1d 23h( \d+min)?( \d+(\.5)?s)?(, |$)){4,}$/);
});

onPage("<script> in a message, a variable, a parameter or a comment stays text", "markup", async (page) => {
  const markup = "</script><!--<script>document.title = 'broken'</script><img src=x> \"&\\";
  await press(page, "ArrowRight");
  assert.deepEqual(await texts(page, "#messages span"), ["sent", `say!(${markup})`]);
  await page.click("#timeline", { position: { x: 10, y: 110 } });
  for (const table of ["#state", "#parameters", "#statistics"]) {
    assert.ok((await texts(page, `${table} td`)).includes(markup), table);
  }
  assert.equal(await page.title(), "Chat: report");
  assert.equal(await page.locator("script, img").count(), 2);
});

onPage("a hand-written model shows its card and both its bags", "mixed", async (page) => {
  await press(page, "End");
  assert.deepEqual(await texts(page, "#phases .name"), ["Counter"]);
  assert.deepEqual(await texts(page, "#messages span"), ["received", "hear?(hi)", "sent", "count!(1)"]);
});

onPage("a run without events still shows its start", "empty", async (page) => {
  await press(page, "ArrowRight", "End", "+");
  assert.equal(await page.textContent("#position"), "event 0 of 0");
  assert.deepEqual(await texts(page, "#phases .lit .name"), ["RG"]);
});

onPage("at 100,000 events a step does little work, and the rest are owned up to", "long", async (page) => {
  assert.match(await page.textContent("p.notice"), /limit of 100,000 events at 33334s, and leaves out 20,000 later/);
  await page.evaluate(() => {
    window.strokes = 0;
    for (const name of ["fillRect", "fillText", "lineTo"]) {
      const original = CanvasRenderingContext2D.prototype[name];
      CanvasRenderingContext2D.prototype[name] = function (...values) {
        window.strokes++;
        return original.apply(this, values);
      };
    }
  });
  await press(page, "End");
  assert.equal(await page.textContent("#position"), "event 100,000 of 100,000");
  assert.equal(await heading(page), "33334s chat.talker");
  const [strokes, elements] = await page.evaluate(() => [window.strokes, document.querySelectorAll("*").length]);
  assert.ok(strokes > 100 && strokes < 15_000 && elements < 1000, `${strokes} strokes, ${elements} elements`);
});
