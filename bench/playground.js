// The `playground` section, in Chromium on the file from disk.
import { statSync } from "node:fs";
import { launch } from "./chromium.js";
import { smallLots } from "./markets.js";
import { heading, row, seconds } from "./measure.js";

const PAGE = new URL("../dist/playground.html", import.meta.url);
const ANSWERED = "[data-state=answered]";

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** In the page: notes the time from its opening, or from the last move of the pointer, to the frame of each answer. */
function watchAnswers() {
  let moved = 0;
  window.delays = [];
  addEventListener(
    "pointermove",
    () => {
      moved = performance.now();
    },
    true,
  );
  new MutationObserver(() => {
    if (document.body.dataset.state !== "answered") return;
    const since = moved;
    requestAnimationFrame(() => setTimeout(() => window.delays.push((performance.now() - since) / 1000)));
  }).observe(document, { subtree: true, attributeFilter: ["data-state"] });
}

async function opened(browser) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 } });
  await page.addInitScript(watchAnswers);
  await page.goto(`${PAGE}`);
  await page.waitForFunction(() => window.delays.length > 0);
  return page;
}

async function dragDelays(page, market) {
  await page.setInputFiles("#file", {
    name: "m.json",
    mimeType: "text/plain",
    buffer: Buffer.from(JSON.stringify(market)),
  });
  await page.waitForSelector(`${ANSWERED} #buyer7-fault`, { state: "attached" });
  const { x, y, width, height } = await page.locator(".bar").last().boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.evaluate(() => window.delays.splice(0));
  for (let step = 1; step <= 30; step++) {
    await page.mouse.move(x + width / 2, y + (height * step) / 31);
    await page.waitForSelector(ANSWERED);
  }
  await page.mouse.up();
  return page.evaluate(() => window.delays);
}

export async function playground() {
  heading("The playground", "What", "Measured");
  row("Size of the file", `${(statSync(PAGE).size / 1e6).toFixed(2)} MB`);
  const browser = await launch();
  try {
    const starts = [];
    for (let repeat = 0; repeat < 5; repeat++) {
      const page = await opened(browser);
      starts.push(await page.evaluate(() => window.delays[0]));
      await page.close();
    }
    row("From opening to the first checked answer on screen, median of 5", seconds(quantile(starts, 0.5)));
    for (const [shape, pricing, name] of [
      ["submodular", "uniform", "submodular buyers, one price"],
      ["lumpy", "tiers", "general buyers, tiers"],
    ]) {
      const page = await opened(browser);
      const delays = await dragDelays(page, smallLots(shape, pricing, 8));
      await page.close();
      row(
        `From a drag to its checked answer on screen, 8 ${name}`,
        `median ${seconds(quantile(delays, 0.5))}; 9 in 10 within ${seconds(quantile(delays, 0.9))}`,
      );
    }
  } finally {
    await browser.close();
  }
}
