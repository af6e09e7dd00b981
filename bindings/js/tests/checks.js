// What must hold wherever the package runs.

export function same(found, expected) {
  const [a, b] = [found, expected].map((it) => JSON.stringify(it));
  if (a !== b) throw new Error(`${a} is not ${b}`);
}

function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`${call} did not throw`);
}

export function check(bookland, { cases, oldRanges, types }) {
  const { diagnose, hyphenate, isValid, loadRanges, barcode, Isbn, InvalidIdentifier } = bookland;
  for (const { note, suggests, ...keys } of cases) {
    const finding = diagnose(keys.text);
    for (const [key, value] of Object.entries(keys)) same(finding[key] ?? null, value);
    if (note) same(finding.notes.some((it) => it.code === note), true);
    if (suggests) same(finding.suggestions.includes(suggests), true);
    same(isValid(keys.text), finding.status === "valid");
  }
  for (const text of ["", "\0", "a\0b", "é".repeat(3_000_000), "😀"]) same(diagnose(text).text, text);
  same(diagnose("\ud800").status, "invalid");
  same(["0306406152", "1"].filter(isValid), ["0306406152"]);
  same(thrown(() => hyphenate(9780306406157)) instanceof TypeError, true);
  same(thrown(() => bookland.convert("0306406152", "shape")) instanceof RangeError, true);
  same(thrown(() => new Isbn("0028-0836")) instanceof InvalidIdentifier, true);
  same(thrown(() => barcode("0306406153")).finding.status, "invalid");
  same(thrown(() => barcode("0306406152", { prise: "1USD" })) instanceof RangeError, true);
  same(barcode(new Isbn("0306406152")), barcode("0306406152"));
  for (const [name, call] of Object.entries({ Kind: diagnose, Form: bookland.convert })) {
    const words = thrown(() => call("0306406152", "other")).message.split("one of ")[1].split(", ");
    same(types.includes(`type ${name} = ${words.map((it) => `"${it}"`).join(" | ")};`), true);
  }
  same(Object.isFrozen(new Isbn("0306406152")), true);

  const recent = "9798602405453";
  same(loadRanges(oldRanges), "18 Jul 2012");
  thrown(() => loadRanges(oldRanges.slice(0, 5000)));
  const notes = [];
  barcode(recent, { onNote: (note) => notes.push(note) });
  same([isValid(recent), notes.length], [false, 1]);
  loadRanges();
  same(barcode(recent).includes(hyphenate(recent)), true);
  return `${cases.length} cases hold`;
}
