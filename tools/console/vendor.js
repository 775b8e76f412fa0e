// Copies the browser's libraries, at the versions in package.json, to web/vendor with their licences.

import { readFileSync, writeFileSync } from "node:fs";

const COPIES = {
  "preact.min.js": "preact/dist/preact.mjs",
  "hooks.min.js": "preact/hooks/dist/hooks.mjs",
  "preact.LICENSE": "preact/LICENSE",
  "htm.min.js": "htm/dist/htm.mjs",
  "htm.LICENSE": "htm/LICENSE",
  "uplot.min.js": "uplot/dist/uPlot.iife.min.js",
  "uplot.min.css": "uplot/dist/uPlot.min.css",
  "uplot.LICENSE": "uplot/LICENSE",
};

for (const [name, source] of Object.entries(COPIES)) {
  const text = readFileSync(`node_modules/${source}`, "utf8")
    // The content policy allows no import map.
    .replace('from"preact"', 'from"./preact.min.js"')
    .replace(/\/\/# sourceMappingURL=.*/, "");
  writeFileSync(`web/vendor/${name}`, name === "uplot.min.js" ? `${text}export default uPlot;\n` : text);
}
