// Calls into a WebAssembly module, which is compiled when it is first needed.

import { inflateSync } from "./built/inflate.js";

/** @import { Finding } from "./identifiers.js" */

/** A value that is not valid, or that lacks the form that was asked for. */
export class InvalidIdentifier extends Error {
  /**
   * @param {string} message
   * @param {Finding} finding
   */
  constructor(message, finding) {
    super(message);
    this.name = "InvalidIdentifier";
    /** What is wrong with the value. */
    this.finding = finding;
  }
}

/** @type {{ module?: Module }} The module that holds newer range data, which then answers every call. */
export const loaded = {};

/** Up to this length, copying by hand is quicker than the platform's coders. */
const SHORT = 48;

/** @typedef {Record<string, (...lengths: number[]) => number> & { memory: WebAssembly.Memory }} Exports */

export class Module {
  #packed;
  /** @type {Exports | undefined} */
  #exports;
  #memory = new Uint8Array();
  #request = 0;
  #room = 0;

  /** @param {string} packed Deflated, in base64. */
  constructor(packed) {
    this.#packed = packed;
  }

  #start() {
    const bytes = inflateSync(Uint8Array.from(atob(this.#packed), (it) => it.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    return /** @type {Exports} */ (exports);
  }

  /**
   * A view is emptied when its memory grows.
   * @param {WebAssembly.Memory} memory
   */
  #view(memory) {
    if (this.#memory.length === 0) this.#memory = new Uint8Array(memory.buffer);
    return this.#memory;
  }

  /**
   * @param {string} name
   * @param {string} value
   * @param {string} [options]
   */
  call(name, value, options = "") {
    if (typeof value !== "string") throw new TypeError(`a string is needed, and not ${typeof value}`);
    const exports = (this.#exports ??= this.#start());
    const mostBytes = (value.length + options.length) * 3;
    if (mostBytes > this.#room) {
      this.#request = exports.room(mostBytes) >>> 0;
      this.#room = mostBytes;
    }
    const memory = this.#view(exports.memory);
    const written = write(memory, this.#request, value);
    const length = exports[name](written, write(memory, this.#request + written, options));
    const answer = read(this.#view(exports.memory), exports.answer() >>> 0, Math.abs(length));
    if (length >= 0) return answer;
    const [message, finding] = JSON.parse(answer);
    throw finding ? new InvalidIdentifier(message, finding) : new RangeError(message);
  }
}

/**
 * @param {Uint8Array} memory
 * @param {number} start
 * @param {string} request
 */
function write(memory, start, request) {
  let at = 0;
  for (; at < request.length && at < SHORT && request.charCodeAt(at) < 0x80; at++) {
    memory[start + at] = request.charCodeAt(at);
  }
  return at === request.length ? at : new TextEncoder().encodeInto(request, memory.subarray(start)).written;
}

/**
 * @param {Uint8Array} memory
 * @param {number} start
 * @param {number} length
 */
function read(memory, start, length) {
  const codes = new Array(length <= SHORT ? length : 0);
  let at = 0;
  for (; at < codes.length && memory[start + at] < 0x80; at++) codes[at] = memory[start + at];
  if (at === length) return String.fromCharCode.apply(null, codes);
  return new TextDecoder().decode(memory.subarray(start, start + length));
}
