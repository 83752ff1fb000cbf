// Writes the code that gqlex hands to a bundler to modules/, for each module that it changes.
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const { dirname, join, relative } = require("node:path");

/** The declaration of a runtime function, which has a line to itself. What it does is compared by running the bundle. */
const DECLARATION = /(?<=^;?)(export )?function (\$|__gqlex\d+)[A-Z]\(.*\n/gm;
/** The comments by which gqlex knows its own output. */
const MARK = /\/\* gqlex \*\/|\n?\/\* gqlex:applied \w+ \*\/\n?/g;
const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,).*$/;

function record(id, code) {
  const isFile = !id.startsWith("\0") && existsSync(id);
  if (isFile ? readFileSync(id, "utf8") === code : !id.includes("gqlex")) return;
  const path = join("modules", isFile ? relative(".", id) : id.replaceAll(/[^\w.-]/g, ""));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code.replace(DECLARATION, "").replace(MARK, "").replace(INLINE_MAP, readableMap));
}

/** The declarations come last and map to nothing, so they only add empty lines to the end of a source map. */
function readableMap(base64) {
  const map = JSON.parse(Buffer.from(base64, "base64"));
  return JSON.stringify({ ...map, mappings: map.mappings.replace(/;+$/, "") });
}

/** The same as a webpack loader. */
module.exports = function loader(code, map) {
  record(this.resourcePath, code);
  this.callback(null, code, map);
};
module.exports.record = record;
