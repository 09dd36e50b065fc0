// A button with `data-copy` copies the element before it, and shows that attribute's words for a moment.
for (const button of document.querySelectorAll("button[data-copy]")) {
  const SHOWN_MS = 1500;
  const label = button.textContent;
  button.removeAttribute("hidden");
  button.addEventListener("click", () => {
    getSelection()?.selectAllChildren(button.previousElementSibling ?? button);
    // The newer clipboard interface is missing on plain HTTP, which is how most plants reach their server.
    if (!document.execCommand("copy")) return;
    button.textContent = button.getAttribute("data-copy");
    setTimeout(() => (button.textContent = label), SHOWN_MS);
  });
}
