export * from "./full.js";
export * from "./identifiers.js";
