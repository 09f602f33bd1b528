const main = document.querySelector("main");
const picker = document.querySelector("select.picker");

function chartStyle() {
  const narrow = main.clientWidth < 600;
  const text = { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 400, labelColor: "#566370", titleColor: "#566370" };
  return {
    font: getComputedStyle(document.body).fontFamily,
    view: { stroke: null },
    axis: { ...text, gridColor: "#e8edf1", domainColor: "#c5ced6", tickColor: "#c5ced6", labelLimit: narrow ? 120 : 300 },
    axisX: { tickCount: narrow ? 4 : 9, labelOverlap: true, labelSeparation: 6 },
    legend: { ...text, orient: "bottom", columns: narrow ? 1 : 3, labelLimit: 280 },
  };
}

const specs = new Map(
  [...document.querySelectorAll(".chart")].map((element) => [element, element.querySelector("script").textContent]),
);

async function draw(element) {
  const spec = JSON.parse(specs.get(element));
  if (spec.params && picker) spec.params[0].value = picker.value;
  // A chart in a closed fold has no width of its own, so each takes the page's.
  const size = { width: main.clientWidth, autosize: { type: "fit-x", contains: "padding" } };
  await vegaEmbed(element, { ...spec, ...size }, { actions: false, renderer: "svg", config: chartStyle() });
}

// One at a time from the top, and those in folds last, so that the page answers while the rest are drawn.
async function drawCharts() {
  const width = main.clientWidth;
  const isFolded = (element) => Number(Boolean(element.closest("details")));
  for (const element of [...specs.keys()].sort((a, b) => isFolded(a) - isFolded(b))) {
    await new Promise((resume) => setTimeout(resume));
    await draw(element);
  }
  document.body.dataset.drawnAt = width;
}

function showPicked() {
  for (const row of document.querySelectorAll("tr[data-turbine]")) row.hidden = row.dataset.turbine !== picker.value;
  for (const figure of picker.closest("section").querySelectorAll("figure.table")) {
    figure.hidden = !figure.querySelector("tbody tr:not([hidden])");
  }
}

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

if (picker) {
  picker.addEventListener("change", () => {
    showPicked();
    picker.closest("section").querySelectorAll(".chart").forEach(draw);
  });
  showPicked();
}

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => Number(document.body.dataset.drawnAt) === main.clientWidth || drawCharts(), 300);
});
drawCharts();
