// What needs the full module. A bundler leaves it out of a program that uses neither function.

import { loaded, Module } from "./module.js";
import packed from "./built/full.js";

/** @import { Isbn, Ismn, Issn } from "./identifiers.js" */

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
 * @param {string | Isbn | Ismn | Issn} value
 * @param {BarcodeOptions} [options]
 * @returns {string}
 */
export function barcode(value, options = {}) {
  if (typeof options !== "object") throw new TypeError('the options are an object, such as { format: "svg" }');
  const { format = "svg", price, addon, preset, scale, onNote = console.warn, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new RangeError(`there is no option ${unknown}; choose from price, addon, preset, scale and onNote`);
  if (format !== "svg") throw new RangeError("only svg is drawn here; the command draws the other formats");
  const given = JSON.stringify([price, addon, preset, scale, ""].map((it) => String(it ?? "")));
  const [svg, notes] = JSON.parse(module.call("barcode", typeof value === "object" ? value.id : value, given));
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
