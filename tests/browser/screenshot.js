// node screenshot.js REPORT.html EVENT PICTURE.png: the top of a report, down to its diagrams.
// node screenshot.js REPORT.html FRAME PICTURE.png VARIABLE: the player of its space.
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const [report, moment, path, variable] = process.argv.slice(2);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1400, height: 2000 } });
await page.goto(`${pathToFileURL(report)}#event=${moment}`);
await page.evaluate(() => new Promise(requestAnimationFrame));
if (variable) {
  await page.selectOption(".space .variable", variable);
  await page.locator(".space .scrub").fill(moment);
  await page.locator(`.space[data-frame="${moment}"] .map`).hover();
  await page.locator(".space").screenshot({ path });
} else {
  const stage = await page.locator("#stage").boundingBox();
  await page.screenshot({ path, clip: { x: 0, y: 0, width: 1400, height: stage.y + stage.height + 11 } });
}
await browser.close();
