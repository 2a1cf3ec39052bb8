// Loaded into each command that is timed, to record its peak memory.
import { writeFileSync } from "node:fs";

process.on("exit", () => writeFileSync("peak", `${Math.round(process.resourceUsage().maxRSS / 1024)}`));
