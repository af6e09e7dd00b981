import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["bindings/js/lib/built"] },
  js.configs.recommended,
  { files: ["crates/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["bindings/**/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
