// Rewrites the last column of the language and country tables from the CLDR data in Node.
// Usage: node xtask/scripts/translate_names.mjs
import { readFileSync, writeFileSync } from "node:fs";

const LOCALES = ["da", "de", "es", "et", "fi", "fr", "is", "it", "nb", "nl", "pt", "sv"];

function rewrite(file, translate) {
  const path = new URL(`../../crates/bookland-record/data/${file}`, import.meta.url);
  const lines = readFileSync(path, "utf8").trimEnd().split("\n").map((line) => {
    const [code, label, aliases = ""] = line.split("\t");
    const names = new Set(translate(code, aliases.split("|")).filter(Boolean).map((name) => name.toLowerCase()));
    names.delete(label.toLowerCase());
    return [code, label, aliases, [...names].join("|")].join("\t").trimEnd();
  });
  writeFileSync(path, lines.join("\n") + "\n");
}

function name(locale, type, code) {
  if (Intl.DisplayNames.supportedLocalesOf(locale).length === 0) return undefined;
  return new Intl.DisplayNames(locale, { type, fallback: "none" }).of(code);
}

rewrite("languages.tsv", (_, [short]) =>
  /^[a-z]{2}$/.test(short) && Intl.getCanonicalLocales(short)[0] === short
    ? [short, ...LOCALES].map((locale) => name(locale, "language", short))
    : [],
);
rewrite("countries.tsv", (code) => {
  const local = new Intl.Locale(`und-${code}`).maximize();
  return local.region === code ? [local.language, ...LOCALES].map((locale) => name(locale, "region", code)) : [];
});
