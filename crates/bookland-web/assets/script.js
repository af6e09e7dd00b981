// Comforts only: every page works without this file.
"use strict";

/**
 * The elements of one kind that a selector finds.
 * @template {Element} T
 * @param {new () => T} kind
 * @param {string} selector
 * @returns {T[]}
 */
function all(kind, selector) {
  return [...document.querySelectorAll(selector)].flatMap((element) => (element instanceof kind ? [element] : []));
}

// A form marked data-live="ID" refreshes the element ID from its own address as it is typed in.
for (const form of all(HTMLFormElement, "form[data-live]")) {
  const target = document.getElementById(form.dataset.live ?? "");
  if (!target) continue;
  let timer = 0;
  /** @type {AbortController | undefined} */
  let pending;
  const refresh = async () => {
    const { signal } = (pending = new AbortController());
    const values = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
    const address = `${form.getAttribute("action")}?${new URLSearchParams(values)}`;
    try {
      const answer = await fetch(address, { signal });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      const fresh = page.getElementById(target.id);
      if (!fresh) throw new Error("the answer is another page");
      target.replaceChildren(...fresh.childNodes);
      // What the server said about the earlier values no longer holds.
      for (const old of document.querySelectorAll(".problems, .error")) old.remove();
      for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
      history.replaceState(null, "", address);
    } catch {
      if (signal.aborted) return;
      target.textContent = target.dataset.failed ?? "";
    }
    target.removeAttribute("aria-busy");
  };
  form.addEventListener("input", () => {
    // What is shown is of the earlier values, and must not be downloaded as that of these.
    pending?.abort();
    target.setAttribute("aria-busy", "true");
    for (const link of target.querySelectorAll("a[href]")) link.removeAttribute("href");
    clearTimeout(timer);
    timer = setTimeout(refresh, 250);
  });
}

// A button marked data-copy="ID" copies the text of the element ID.
for (const button of all(HTMLButtonElement, "button[data-copy]")) {
  if (!navigator.clipboard) continue;
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy ?? "")?.textContent ?? "");
    button.textContent = button.dataset.done ?? label;
    setTimeout(() => (button.textContent = label), 2000);
  });
}

for (const button of all(HTMLButtonElement, "button[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// Inside data-enter-sends, Enter sends a single line, as a barcode scanner ends one. Shift+Enter starts another.
for (const area of all(HTMLTextAreaElement, "[data-enter-sends] textarea")) {
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing || area.value.includes("\n")) return;
    event.preventDefault();
    area.form?.requestSubmit();
  });
}

// A double click sends a form once. The server would create nothing twice, but a single-use link
// would answer the second request with "already used".
for (const form of document.querySelectorAll("form[method=post]")) {
  let sent = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sent < 1000) event.preventDefault();
    else sent = event.timeStamp;
  });
}

all(HTMLElement, ".problems")[0]?.focus();
