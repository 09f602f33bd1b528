const main = document.querySelector("main");

function chartStyle() {
  const narrow = main.clientWidth < 600;
  const text = { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 400, labelColor: "#566370", titleColor: "#566370" };
  return {
    font: getComputedStyle(document.body).fontFamily,
    view: { stroke: null },
    axis: { ...text, gridColor: "#e8edf1", domainColor: "#c5ced6", tickColor: "#c5ced6", labelLimit: narrow ? 120 : 260 },
    axisX: { tickCount: narrow ? 4 : 9, labelOverlap: true, labelSeparation: 6 },
    legend: { ...text, orient: "bottom", columns: narrow ? 1 : 3, labelLimit: 280 },
  };
}

const specs = new Map(
  [...document.querySelectorAll(".chart")].map((element) => [element, element.querySelector("script").textContent]),
);

// A chart in a closed fold has no width of its own, so each takes the page's.
async function drawCharts() {
  const size = { width: main.clientWidth, autosize: { type: "fit-x", contains: "padding" } };
  for (const [element, spec] of specs) {
    await vegaEmbed(element, { ...JSON.parse(spec), ...size }, { actions: false, renderer: "svg", config: chartStyle() });
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawnAt = size.width;
}

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => Number(document.body.dataset.drawnAt) === main.clientWidth || drawCharts(), 300);
});
drawCharts();
