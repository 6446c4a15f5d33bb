// Loaded before the command, to leave its CPU time and peak memory in a file.
const { writeFileSync } = process.getBuiltinModule("node:fs");
process.on("exit", () => writeFileSync(process.env.USAGE_FILE, JSON.stringify(process.resourceUsage())));
