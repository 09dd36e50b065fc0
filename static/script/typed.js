// Sending one form loads the page anew. What was typed into its other forms comes back, and after a refusal so does
// what was typed into the one that was sent. Passwords are never kept.
{
  const STORE = "typed";
  const TEXT_FIELDS = 'form[method="post"]:not([popover]) input[name]:is(:not([type]), [type="text"])';

  /** @returns {[string, HTMLInputElement][]} each field, under a key that it has again on the next page */
  const fields = () => {
    /** @type {Map<string, number>} */
    const counts = new Map();
    return [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(TEXT_FIELDS))].map((input) => {
      const target = new URL(input.form?.getAttribute("action") ?? "", location.href).pathname;
      const command = input.form?.querySelector('[name="command"]')?.getAttribute("value");
      const name = `${target} ${command} ${input.name}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name} ${counts.get(name)}`, input];
    });
  };

  // On the window, it comes after any script that sends a form without leaving the page.
  addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || !(form instanceof HTMLFormElement) || !form.matches('[method="post"]')) return;
    // Only fields that the page draws empty are kept: an old edit must not hide a value that has changed since.
    const typed = fields().filter(([, input]) => input.value && !input.defaultValue);
    sessionStorage.setItem(STORE, JSON.stringify(typed.map(([key, input]) => [key, input.value, input.form === form])));
  });

  /** @type {[string, string, boolean][]} */
  const kept = JSON.parse(sessionStorage.getItem(STORE) ?? "[]");
  sessionStorage.removeItem(STORE);
  const wasRefused = document.querySelector("#notice .bad") !== null;
  const inputs = new Map(fields());
  for (const [key, text, wasSent] of kept) {
    const input = inputs.get(key);
    if (input && !input.value && (wasRefused || !wasSent)) input.value = text;
  }
}
