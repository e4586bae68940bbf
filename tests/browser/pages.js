import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const browser = await launch();
after(() => browser.close());

export const painted = (page) => page.evaluate(() => new Promise(requestAnimationFrame));
export const texts = (page, selector) => page.locator(selector).allTextContents();

/** A test on a report, opened offline. It fails on any error or request. */
export function onPage(title, name, body) {
  test(title, async () => {
    const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 1400 } });
    const url = pathToFileURL(`${process.env.PAGES}/${name}.html`).href;
    const mishaps = [];
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("console", (line) => line.type() === "error" && mishaps.push(line.text()));
    page.on("request", (request) => request.url() === url || mishaps.push(request.url()));
    await page.goto(url);
    await painted(page);
    await body(page);
    assert.deepEqual(mishaps, []);
    await page.close();
  });
}
