// Comforts only: every page works without this file.
"use strict";

// A form marked data-live="ID" refreshes the element ID from its own address as it is typed in.
for (const form of document.querySelectorAll("form[data-live]")) {
  const target = document.getElementById(form.dataset.live);
  let timer;
  let pending;
  const refresh = async () => {
    const { signal } = (pending = new AbortController());
    const address = `${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`;
    try {
      const answer = await fetch(address, { signal });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      target.replaceChildren(...page.getElementById(target.id).childNodes);
      // What the server said about the earlier values no longer holds.
      for (const old of document.querySelectorAll(".problems, .error")) old.remove();
      for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
      history.replaceState(null, "", address);
    } catch {
      if (signal.aborted) return;
      target.textContent = target.dataset.failed;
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
for (const button of document.querySelectorAll("button[data-copy]")) {
  if (!navigator.clipboard) continue;
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 2000);
  });
}

// Inside data-enter-sends, Enter sends a single line, as a barcode scanner ends one. Shift+Enter starts another.
for (const area of document.querySelectorAll("[data-enter-sends] textarea")) {
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing || area.value.includes("\n")) return;
    event.preventDefault();
    area.form.requestSubmit();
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

document.querySelector(".problems")?.focus();
