// Conveniences on top of forms and links that work without them.
{
  const root = document.documentElement;
  const YEAR_S = 365 * 24 * 3600;

  /** @type {Record<string, () => void>} */
  const actions = {
    print: () => print(),
    fullscreen: () => void (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
    theme: () => {
      const dark = root.dataset.theme
        ? root.dataset.theme === "dark"
        : matchMedia("(prefers-color-scheme: dark)").matches;
      root.dataset.theme = dark ? "light" : "dark";
      document.cookie = `theme=${root.dataset.theme}; Path=/; Max-Age=${YEAR_S}; SameSite=Lax`;
    },
  };
  for (const button of document.querySelectorAll("button[data-action]")) {
    button.removeAttribute("hidden");
    button.addEventListener("click", () => actions[button.getAttribute("data-action") ?? ""]?.());
  }

  // A notice is shown once, so its key has no place in a bookmark.
  const address = new URL(location.href);
  if (address.searchParams.has("notice")) {
    address.searchParams.delete("notice");
    history.replaceState(null, "", address);
  }

  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLElement && target.hasAttribute("data-submit")) target.closest("form")?.requestSubmit();
  });

  document.addEventListener("click", (event) => {
    const asks = event.target instanceof HTMLButtonElement && event.target.hasAttribute("data-confirm");
    if (asks && !event.target.form?.reportValidity()) event.preventDefault();
  });

  // Enter in a field leads to the form's question, never past it.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    const ask = event.target.closest("form>section,form")?.querySelector("button[data-confirm]");
    if (!(ask instanceof HTMLButtonElement)) return;
    event.preventDefault();
    ask.click();
  });

  // A second click while an instrument is still answering must not send a second command.
  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!(form instanceof HTMLFormElement) || !event.submitter?.closest(".dialog")) return;
    if (form.ariaBusy === "true") event.preventDefault();
    form.ariaBusy = "true";
  });

  // A page that comes back from the browser's cache holds old values and a spent idempotency key.
  addEventListener("pageshow", (event) => {
    if (event.persisted) location.reload();
  });
}
