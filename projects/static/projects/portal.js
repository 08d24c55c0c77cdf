// A button with data-confirm asks before it sends its form.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// Work that ends reloads its page, which would cancel a click on the way to another. A download also
// counts as leaving, and so this wears off; the next poll then reloads.
let leftAt = -Infinity;
window.addEventListener("beforeunload", () => { leftAt = performance.now(); });
document.addEventListener("htmx:beforeOnLoad", (event) => {
  if (event.detail.xhr.getResponseHeader("HX-Refresh") && performance.now() - leftAt < 10_000) event.preventDefault();
});
