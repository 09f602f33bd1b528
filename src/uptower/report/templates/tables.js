const valueOf = (cell) => cell.dataset.value ?? cell.textContent;

function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const compare = heading.classList.contains("n") ? (a, b) => a - b : new Intl.Collator("en", { numeric: true }).compare;
  const rows = [...body.rows].map((row) => [valueOf(row.cells[heading.cellIndex]), row]);
  rows.sort(([a], [b]) => (a === "") - (b === "") || sign * compare(a, b));
  body.append(...rows.map(([, row]) => row));
}

function download(figure) {
  const field = (cell) => {
    const isFormula = !cell.matches("td.n") && /^[=+\-@\t\r]/.test(valueOf(cell));
    return `"${isFormula ? "'" : ""}${valueOf(cell).replaceAll('"', '""')}"`;
  };
  const lines = [...figure.querySelectorAll("tr:not([hidden])")].map((row) => [...row.cells].map(field).join(","));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" }));
  link.download = `${document.title} ${figure.querySelector("h3").textContent}`.toLowerCase().replace(/[^a-z0-9]+/g, "-") + ".csv";
  link.click();
}

main.addEventListener("click", ({ target }) => {
  if (target.matches("th button")) sortBy(target.parentElement);
  if (target.matches("button.download")) download(target.closest("figure"));
});
