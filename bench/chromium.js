// The installed Chromium, for the benchmarks and the tests.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((dir) => join(dir, "chromium"))
    .find(existsSync);
const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

export const launch = () => chromium.launch({ executablePath, args });
