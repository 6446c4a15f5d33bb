import type { Row } from "./row.js";

const { run } = await import(`./cases/${process.argv[2]}.js`);
const rows: Row[] = await run();
const width = Math.max(...rows.map(({ label }) => label.length));
for (const { label, value, unit, limit } of rows) {
  const figure = Number(value.toPrecision(value >= 99 && value < 100 ? 5 : 3)).toLocaleString("en", {
    maximumSignificantDigits: 5,
  });
  console.log(`  ${label.padEnd(width)} ${figure.padStart(11)} ${unit}${limit ? `  (${limit})` : ""}`);
}
