// Loaded into each command that is timed, and so into its child process too. Each adds a line with what it used.
const { appendFileSync, existsSync, readFileSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

// On Linux, maxRSS also counts the parent's size at the fork.
const STATUS = "/proc/self/status";
const kilobytes = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;
const record = () => {
  const { user, system } = process.cpuUsage();
  appendFileSync("peak", `${JSON.stringify({ megabytes: kilobytes() / 1024, cpu: (user + system) / 1e6 })}\n`);
};
if (isMainThread) process.on("exit", record);
