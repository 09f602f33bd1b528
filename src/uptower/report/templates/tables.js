const FIRST_ROWS = 30;
const valueOf = (cell) => cell.dataset.value ?? (cell.textContent === "\u2013" ? "" : cell.textContent);

// A table of few columns is wide too, if it turns out not to fit.
const boxes = new ResizeObserver((sized) => {
  const cut = sized.filter(({ target }) => target.scrollWidth > target.clientWidth);
  requestAnimationFrame(() => cut.forEach(({ target }) => target.parentElement.classList.add("wide")));
});

// On a phone a wide table's rows become cards, whose cells need their headings. A long table starts folded.
function prepareTables(part) {
  for (const figure of part.querySelectorAll("figure.table")) {
    const { tHead, tBodies } = figure.querySelector("table");
    const headings = [...tHead.rows[0].cells].map((cell) => cell.textContent);
    for (const cell of tBodies[0].querySelectorAll("td")) cell.dataset.label = headings[cell.cellIndex];
    boxes.observe(figure.querySelector(".scroll"));
    if (tBodies[0].rows.length <= FIRST_ROWS + 10) continue;
    figure.classList.add("folded");
    const textContent = `Show all ${tBodies[0].rows.length} rows`;
    figure.querySelector(".scroll").after(Object.assign(document.createElement("button"), { className: "more", textContent }));
  }
}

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

async function download(figure) {
  const field = (cell) => {
    const isFormula = !cell.matches("td.n") && /^[=+\-@\t\r]/.test(valueOf(cell));
    return `"${isFormula ? "'" : ""}${valueOf(cell).replaceAll('"', '""')}"`;
  };
  const [heading, ...shown] = [...figure.querySelectorAll("tr")].map((row) => `${[...row.cells].map(field).join(",")}\r\n`);
  const rows = figure.dataset.whole ? await Promise.all(figure.dataset.whole.split(",").map(unpack)) : shown;
  const subject = figure.closest(".view")?.dataset.name ?? "";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", heading, ...rows], { type: "text/csv" }));
  link.download = `${document.title} ${subject} ${figure.querySelector("h3").textContent}`.toLowerCase().replace(/[^a-z0-9]+/g, "-") + ".csv";
  link.click();
}

main.addEventListener("click", ({ target }) => {
  if (target.matches("th button")) sortBy(target.parentElement);
  if (target.matches("button.download")) download(target.closest("figure"));
  if (target.matches("button.more")) {
    target.closest("figure").classList.remove("folded");
    target.remove();
  }
});

