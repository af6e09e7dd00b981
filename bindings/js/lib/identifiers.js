// Everything that needs only the small module.

import { InvalidIdentifier, loaded, Module } from "./module.js";
import packed from "./built/small.js";

export { InvalidIdentifier };

/**
 * @typedef {"isbn" | "issn" | "ismn" | "gtin" | "doi" | "isan" | "isli" | "isni" | "isrc" | "istc" | "iswc" | "sgtin" | "asin"} Kind
 */

/**
 * @typedef {"isbn13" | "isbn10" | "hyphenated" | "isbn10-hyphenated" | "compact" | "sbn" | "urn" | "isbn-a" | "url" | "issn"
 *   | "ismn10" | "ean" | "gtin14" | "element-string" | "digital-link" | "sgtin" | "sgtin-tag" | "sgtin-96" | "sgtin-198"} Form
 */

/**
 * What a value is, or what is wrong with it. `id` is mended if the value is repairable, and `display` is the same for people.
 * @typedef {{ text: string, addon?: string, qualifier?: string, notes: { code: string, message: string }[], suggestions: string[] } & (
 *   | { status: "valid" | "repairable" | "suspect", kind: Kind, id: string, display: string }
 *   | { status: "invalid", kind: Kind | null, id: null, display: null }
 * )} Finding
 */

const small = /* @__PURE__ */ new Module(packed);

function module() {
  return loaded.module ?? small;
}

/**
 * Says what a value is, or what is wrong with it. It throws for no string.
 * @param {string} value
 * @param {Kind} [kind] What it should be, such as "issn".
 * @returns {Finding}
 */
export function diagnose(value, kind) {
  return JSON.parse(module().call("diagnose", value, named(kind)));
}

/**
 * Whether a value is right as it is written.
 * @param {string} value
 * @param {Kind} [kind] What it must be, such as "isbn".
 */
export function isValid(value, kind) {
  return module().call("is_valid", value, named(kind)) !== "";
}

/**
 * `map` and `filter` pass an index after the value.
 * @param {unknown} kind
 */
function named(kind) {
  return typeof kind === "string" ? kind : "";
}

/**
 * A valid value in another form, such as "urn" or "isbn10-hyphenated".
 * @param {string} value
 * @param {Form} form
 */
export function convert(value, form) {
  return module().call("convert", value, form);
}

/** @param {string} value */
export function toIsbn13(value) {
  return convert(value, "isbn13");
}

/** @param {string} value */
export function toIsbn10(value) {
  return convert(value, "isbn10");
}

/**
 * The value with its hyphens. An ISBN gets thirteen digits.
 * @param {string} value
 */
export function hyphenate(value) {
  return module().call("hyphenate", value);
}

/**
 * @param {string} scheme
 * @param {string} value
 * @returns {Record<string, string>}
 */
function parts(scheme, value) {
  return JSON.parse(module().call("parts", value, scheme));
}

class Value {
  /** @param {Record<string, string>} parts */
  constructor(parts) {
    /** @readonly The digits alone, which serve as a key of a Map or a Set. */
    this.id = parts.id;
    /** @readonly With its hyphens. */
    this.display = parts.display;
    /** @readonly */
    this.checkDigit = parts.check_digit;
  }

  /** @param {unknown} other */
  equals(other) {
    return other instanceof Value && other.id === this.id;
  }

  /**
   * For `sort`.
   * @param {Value} other
   */
  compare(other) {
    return Number(this.id > other.id) - Number(this.id < other.id);
  }

  toString() {
    return this.id;
  }

  toJSON() {
    return this.id;
  }
}

/** A valid ISBN, from any way of writing it. */
export class Isbn extends Value {
  /** @param {string} value */
  constructor(value) {
    const found = parts("isbn", value);
    super(found);
    /** @readonly */
    this.prefix = found.prefix;
    /** @readonly */
    this.group = found.group;
    /** @readonly */
    this.registrant = found.registrant;
    /** @readonly */
    this.publication = found.publication;
    /** @readonly The group's country or language area. */
    this.agency = found.agency;
    /** @readonly @type {string | null} One that starts 979 has none. */
    this.isbn10 = found.isbn10;
    Object.freeze(this);
  }
}

/** A valid ISMN, from any way of writing it. */
export class Ismn extends Value {
  /** @param {string} value */
  constructor(value) {
    const found = parts("ismn", value);
    super(found);
    /** @readonly */
    this.registrant = found.registrant;
    /** @readonly */
    this.item = found.publication;
    Object.freeze(this);
  }
}

/** A valid ISSN, from any way of writing it. */
export class Issn extends Value {
  /** @param {string} value */
  constructor(value) {
    super(parts("issn", value));
    Object.freeze(this);
  }
}
