// Loaded into each command that is timed, to record its peak memory.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");

// On Linux, maxRSS also counts the parent's size at the fork.
const STATUS = "/proc/self/status";
const kilobytes = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;
process.on("exit", () => writeFileSync("peak", `${Math.round(kilobytes() / 1024)}`));
