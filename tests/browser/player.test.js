import assert from "node:assert/strict";
import { onPage, texts } from "./pages.js";

const showing = (page, frame) => page.locator(`.space[data-frame="${frame}"]`).waitFor();
const text = async (page, part) => (await texts(page, `.space ${part}`)).join(" ");

/** Points at a cell of a grid, and gives the colour there. */
async function point(page, [x, y], [width, height]) {
  const map = page.locator(".space .map");
  const box = await map.boundingBox();
  const zoom = Math.min(box.width / width, box.height / height);
  const position = { x: box.width / 2 + (x + 0.5 - width / 2) * zoom, y: box.height / 2 + (y + 0.5 - height / 2) * zoom };
  await map.hover({ position });
  return map.evaluate((canvas, { x, y }) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data], position);
}

onPage("the map shows the first states, and a cell's values under the pointer", "sir", async (page) => {
  await showing(page, 0);
  await page.selectOption(".space .variable", "i");
  const healthy = await point(page, [15, 10], [31, 21]);
  assert.equal(await text(page, ".values td"), "p 4000 s 1 i 0 r 0");
  assert.notDeepEqual(await point(page, [3, 4], [31, 21]), healthy);
  assert.equal(await text(page, ".cell"), "Cell [3, 4]");
  assert.equal(await text(page, ".values td"), "p 500 s 0.75 i 0.25 r 0");
  await page.selectOption(".space .variable", "p");
  assert.equal(await text(page, ".total-title"), `The sum of p over all cells: ${649 * 500 + 2 * 4000}`);
  assert.equal(await text(page, ".key span"), "500 4000");
});

onPage("a space plays, pauses and scrubs", "sir", async (page) => {
  await page.click(".space .play");
  await page.waitForFunction(() => document.querySelector(".space").dataset.frame > 2);
  await page.click(".space .play");
  const paused = await page.inputValue(".space .scrub");
  await page.waitForTimeout(300);
  assert.equal(await page.inputValue(".space .scrub"), paused);
  await page.locator(".space .scrub").fill("41");
  await showing(page, 41);
  assert.equal(await text(page, ".when"), "40s");
});

onPage("a graph's cell has its name as text", "graph", async (page) => {
  await showing(page, 0);
  await page.locator(".space .map").hover();
  assert.match(await text(page, ".cell"), /^Cell <\/script><!--<script>document\.title/);
  assert.equal(await text(page, ".values td"), "level 2");
  assert.notEqual(await page.title(), "broken");
});

onPage("a million cells are thinned on the map, and all counted", "million", async (page) => {
  await showing(page, 0);
  assert.match(await text(page, ".limits"), /one cell in 4 along each side/);
  assert.equal(await text(page, ".total-title"), "The sum of level over all cells: 3");
  assert.ok((await page.content()).length < 1e6);
});
