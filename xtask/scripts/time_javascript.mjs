// Prints the nanoseconds that each library takes for an ISBN. Usage: node time_javascript.mjs LIST

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import { hyphenate, isValid } from "bookland";

const ROUNDS = 9;
const isbn3 = createRequire(import.meta.url)("isbn3");
// Pieces that `split` gives are views of the whole text, unlike the strings of a real program.
const values = JSON.parse(JSON.stringify(readFileSync(process.argv[2], "utf8").split("\n", 200_000)));

const calls = {
  "JavaScript validate": isValid,
  "isbn3 validate": (value) => isbn3.parse(value)?.isValid,
  "JavaScript hyphenate": hyphenate,
  "isbn3 hyphenate": isbn3.hyphenate,
};
for (const [name, call] of Object.entries(calls)) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    let answered = 0;
    for (const value of values) if (call(value)) answered++;
    best = Math.min(best, performance.now() - start);
    if (answered < values.length * 0.99) throw new Error(`${name} refuses real ISBNs`);
  }
  console.log(`${name}\t${((best * 1e6) / values.length).toFixed(1)}`);
}
