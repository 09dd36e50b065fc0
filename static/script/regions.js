// Live regions: an element with an id and `data-live` follows the same element in a fresh copy of the page.
// The attribute's value is the period in milliseconds. A form with `data-quiet` posts without leaving the page.
{
  const DEFAULT_PERIOD_MS = 1000;
  const PATIENCE_MS = 2500;
  const regions = () => [...document.querySelectorAll("[data-live][id]")];

  /**
   * Changes only what differs, so that focus, selections, typed text and open dialogs survive.
   * @param {Element} shown
   * @param {Element} fresh
   */
  const morph = (shown, fresh) => {
    for (const name of new Set([...shown.getAttributeNames(), ...fresh.getAttributeNames()])) {
      const value = fresh.getAttribute(name);
      if (name === "open" || value === shown.getAttribute(name)) continue;
      if (value === null) shown.removeAttribute(name);
      else shown.setAttribute(name, value);
      if (shown instanceof HTMLInputElement && shown !== document.activeElement) {
        if (name === "value") shown.value = shown.defaultValue;
        if (name === "checked") shown.checked = shown.defaultChecked;
      }
    }
    const children = [...fresh.childNodes];
    children.forEach((child, index) => {
      const old = shown.childNodes[index];
      if (!old) shown.append(child);
      else if (old.nodeName !== child.nodeName) old.replaceWith(child);
      else if (old instanceof Element && child instanceof Element) {
        if (old.id === child.id) morph(old, child);
        else old.replaceWith(child);
      } else if (old.nodeValue !== child.nodeValue) old.nodeValue = child.nodeValue;
    });
    while (shown.childNodes.length > children.length) shown.lastChild?.remove();
  };

  const refresh = async () => {
    try {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      const response = await fetch(location.href, { headers: { "X-Live": "1" }, redirect: "error", signal });
      if (!response.ok) throw new Error(response.statusText);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      for (const region of regions()) {
        const fresh = page.getElementById(region.id);
        if (!fresh) continue;
        region.removeAttribute("data-stale");
        // Rows must not shift under a question that is being answered.
        if (region.querySelector(":popover-open")) continue;
        morph(region, fresh);
        region.dispatchEvent(new Event("refreshed", { bubbles: true }));
      }
    } catch {
      for (const region of regions()) region.toggleAttribute("data-stale", true);
    }
  };

  const follow = async () => {
    const periods = regions().map((region) => Number(region.getAttribute("data-live")) || DEFAULT_PERIOD_MS);
    if (periods.length === 0) return;
    if (!document.hidden && !document.documentElement.hasAttribute("data-lost")) await refresh();
    setTimeout(follow, Math.min(...periods));
  };
  setTimeout(follow, DEFAULT_PERIOD_MS / 4);

  document.addEventListener("visibilitychange", () => {
    for (const region of regions()) region.toggleAttribute("data-stale", true);
    if (!document.hidden && regions().length > 0) void refresh();
  });

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (!(form instanceof HTMLFormElement) || !form.hasAttribute("data-quiet")) return;
    event.preventDefault();
    const body = new URLSearchParams([...new FormData(form, event.submitter)].map(([key, value]) => [key, `${value}`]));
    const target = form.getAttribute("action") ?? location.href;
    const response = await fetch(target, { method: "POST", body }).catch(() => null);
    const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
    document.getElementById("notice")?.replaceChildren(...(page.getElementById("notice")?.children ?? []));
    await refresh();
  });
}
