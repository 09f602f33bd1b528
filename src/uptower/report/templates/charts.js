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

const specs = new WeakMap();
const drawnAs = new WeakMap();
let onMarkClick = () => {};
let drawing = 0;

async function draw(element) {
  if (!specs.has(element)) specs.set(element, element.querySelector("script").textContent);
  const spec = JSON.parse(specs.get(element));
  const look = [main.clientWidth, specs.get(element)].join();
  if (drawnAs.get(element) === look) return;
  drawnAs.set(element, look);
  // A chart in a closed fold has no width of its own, so each takes the page's.
  const size = { width: main.clientWidth, autosize: { type: "fit-x", contains: "padding" } };
  const { view } = await vegaEmbed(element, { ...spec, ...size }, { actions: false, renderer: "svg", config: chartStyle() });
  view.addEventListener("click", (_, mark) => mark?.datum && onMarkClick(mark.datum));
}

// Those that show, one at a time from the top and those in folds last, so that the page answers meanwhile.
async function drawCharts() {
  const turn = ++drawing;
  const isFolded = (element) => Number(Boolean(element.closest("details")));
  const shown = [...main.querySelectorAll(".chart")].filter((element) => !element.closest("[hidden]"));
  delete document.body.dataset.drawnAt;
  for (const element of shown.sort((a, b) => isFolded(a) - isFolded(b))) {
    await new Promise((resume) => setTimeout(resume));
    if (turn !== drawing) return;
    await draw(element);
  }
  if (turn === drawing) document.body.dataset.drawnAt = location.hash;
}

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(drawCharts, 300);
});
