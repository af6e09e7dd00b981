// What needs the full module. A bundler leaves it out of a program that uses neither function.

import { loaded, Module } from "./module.js";
import packed from "./built/full.js";

/**
 * @typedef {object} BarcodeOptions
 * @property {"svg"} [format]
 * @property {string} [price] Such as "19.95USD".
 * @property {string} [addon] Two or five digits.
 * @property {string} [preset] A printer's rules, such as "kdp".
 * @property {number} [scale] In percent of the nominal size.
 * @property {(note: string) => void} [onNote] Hears the advice that otherwise goes to `console.warn`.
 */

const module = /* @__PURE__ */ new Module(packed);

/**
 * The barcode of an ISBN, ISMN, ISSN or EAN-13, as SVG.
 * @param {string} value
 * @param {BarcodeOptions} [options]
 * @returns {string}
 */
export function barcode(value, { format = "svg", price, addon, preset, scale, onNote = console.warn } = {}) {
  if (format !== "svg") throw new RangeError("only svg is drawn here; the command draws the other formats");
  const options = [price, addon, preset, scale, ""].map((it) => String(it ?? ""));
  const [svg, notes] = JSON.parse(module.call("barcode", value, JSON.stringify(options)));
  for (const note of notes) onNote(note);
  return svg;
}

/**
 * Uses the text of the agency's RangeMessage.xml from now on, or with none the bundled data.
 * @param {string} [xml]
 * @returns {string} The day of the data.
 */
export function loadRanges(xml) {
  if (xml === "") throw new RangeError("this is not range data: it is empty");
  const day = module.call("load_ranges", xml === undefined ? "" : xml);
  loaded.module = module;
  return day;
}
