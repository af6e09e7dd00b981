// Compiles the two modules and writes each as JavaScript, so that nothing has to be fetched.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import zopfli from "@gfx/zopfli";
import { buildSync } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const folder = process.env.CARGO_TARGET_DIR ?? "../target";

for (const stale of ["lib/built", "types"]) rmSync(stale, { recursive: true, force: true });
mkdirSync("lib/built");
for (const [name, features] of Object.entries({ small: "", full: "full" })) {
  const options = ["--quiet", "--locked", "--profile=wasm", `--target=${TARGET}`, `--features=${features}`];
  execFileSync("cargo", ["build", ...options], { stdio: "inherit" });
  // Base64 hides a module's patterns from a server's gzip, so it is packed beforehand.
  const module = readFileSync(`${folder}/${TARGET}/wasm/bookland_js.wasm`);
  const packed = Buffer.from(await zopfli.deflateAsync(module, {}));
  const source = `/** @type {string} */\nconst packed = "${packed.toString("base64")}";\nexport default packed;\n`;
  writeFileSync(`lib/built/${name}.js`, source);
}

// The platform unpacks only asynchronously, and a page with no bundler cannot import a package by name.
const licence = readFileSync("node_modules/fflate/LICENSE", "utf8");
buildSync({
  stdin: { contents: 'export { inflateSync } from "fflate";', resolveDir: "." },
  banner: { js: `// @ts-nocheck\n/*! fflate: ${licence} */` },
  outfile: "lib/built/inflate.js",
  bundle: true,
  minify: true,
  format: "esm",
});
