// Writes the names of countries and languages for each translation of the pages, from the CLDR data in Node.
// Usage: node xtask/scripts/page_names.mjs
import { readFileSync, writeFileSync } from "node:fs";

const LOCALES = ["es", "fi"];

function rows(file) {
  const path = new URL(`../../crates/bookland-record/data/${file}`, import.meta.url);
  return readFileSync(path, "utf8").trimEnd().split("\n").map((line) => line.split("\t"));
}

// CLDR answers for a retired code with the name of its successor, which is another thing.
function countries(locale) {
  const names = new Intl.DisplayNames(locale, { type: "region", fallback: "none" });
  const current = rows("countries.tsv").filter(([code]) => new Intl.Locale(`und-${code}`).region === code);
  return current.map(([code]) => [`country-${code}`, names.of(code)]);
}

function languages(locale) {
  const names = new Intl.DisplayNames(locale, { type: "language", fallback: "none" });
  return rows("languages.tsv").map(([code, , aliases = ""]) => {
    const tag = aliases.split("|").find((alias) => /^[a-z]{2}$/.test(alias)) ?? code;
    return [`language-${code}`, Intl.getCanonicalLocales(tag)[0] === tag ? names.of(tag) : undefined];
  });
}

for (const locale of LOCALES) {
  const named = [...countries(locale), ...languages(locale)].filter(([, name]) => name);
  const head = `### From Unicode CLDR ${process.versions.cldr} (Unicode License v3), by xtask/scripts/page_names.mjs.\n\n`;
  const path = new URL(`../../crates/bookland-web/locales/${locale}/names.ftl`, import.meta.url);
  writeFileSync(path, head + named.map(([id, name]) => `${id} = ${name}\n`).join(""));
}
