// The address says what shows: #energy, #energy/2024, #turbines/T07, #stop/12, or a section's name.
const all = (selector) => [...document.querySelectorAll(selector)];
const periodPicker = document.querySelector("select.period");
const stops = JSON.parse(document.getElementById("stop-details").textContent);
const isOption = (select, value) => select && [...select.options].some((option) => option.value === value);
const goToTurbine = (name) => (location.hash = `turbines/${encodeURIComponent(name)}`);

function showTurbine(name) {
  if (isOption(picker, name)) picker.value = name;
  for (const row of all("tr[data-turbine]")) row.hidden = row.dataset.turbine !== picker.value;
  for (const figure of picker.closest("section").querySelectorAll("figure.table")) {
    figure.hidden = !figure.querySelector("tbody tr:not([hidden])");
  }
}

function showPeriod(name) {
  periodPicker.value = isOption(periodPicker, name) ? name : periodPicker.options[0].value;
  for (const part of all("[data-period]")) part.hidden = part.dataset.period !== periodPicker.value;
}

function traceSpec([first, start, end, last], readings) {
  const time = (field) => ({ field, type: "temporal", title: null, scale: { type: "utc" } });
  const values = readings.map((kw, n) => ({ kw, at: 60000 * (first + ((last - first) * n) / Math.max(readings.length - 1, 1)) }));
  const shade = { data: { values: [{ from: 60000 * start, to: 60000 * end }] }, encoding: { x: time("from"), x2: { field: "to" } } };
  const line = { data: { values }, encoding: { x: time("at"), y: { field: "kw", type: "quantitative", title: "kW" } } };
  return {
    height: 220,
    layer: [
      { ...shade, mark: { type: "rect", color: "#d55e00", opacity: 0.15 } },
      { ...line, mark: { type: "line", color: "#0072b2", point: { size: 12 } } },
    ],
  };
}

function showStop([turbine, facts, times, readings, logRows, orders]) {
  const part = (selector) => document.querySelector(`#one-stop ${selector}`);
  Object.assign(part(".turbine"), { textContent: turbine, href: `#turbines/${encodeURIComponent(turbine)}` });
  part(".finding").textContent = facts;
  part(".orders").textContent = orders || "No order is tied to it.";
  const lines = logRows.length ? logRows : ["The log has nothing."];
  part(".log").replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  part(".trace").hidden = !readings.length;
  specs.set(part(".chart"), JSON.stringify(traceSpec(times, readings)));
}

function follow(event) {
  const [, name, rest = ""] = location.hash.match(/^#?([^/]*)(?:\/(.*))?$/);
  const detail = new URLSearchParams(`detail=${rest}`).get("detail");
  const named = all(".sheet").find((sheet) => sheet.dataset.page === name && (name !== "stop" || Object.hasOwn(stops, detail)));
  const section = named ? null : document.getElementById(name);
  const shown = named ?? section?.closest(".sheet") ?? document.querySelector(".sheet");
  const wasHidden = shown.hidden;
  for (const sheet of all(".sheet")) sheet.hidden = sheet !== shown;
  for (const contents of all("nav .contents")) contents.hidden = contents.dataset.of !== shown.dataset.page;
  for (const link of all("nav .page-link")) link.ariaCurrent = link.hash === `#${shown.dataset.page}` ? "page" : null;
  if (picker) showTurbine(name === "turbines" ? detail : picker.value);
  if (periodPicker && shown.contains(periodPicker)) showPeriod(detail);
  if (shown.dataset.page === "stop") showStop(stops[detail]);
  if (event && wasHidden) shown.focus({ preventScroll: true });
  if (section) section.scrollIntoView();
  else if (wasHidden) scrollTo(0, 0);
  drawCharts();
}

onMarkClick = ({ event_id: event, turbine }) => {
  if (event in stops) location.hash = `stop/${event}`;
  else if (isOption(picker, turbine)) goToTurbine(turbine);
};
picker?.addEventListener("change", () => goToTurbine(picker.value));
periodPicker?.addEventListener("change", () => (location.hash = `energy/${periodPicker.value}`));
addEventListener("hashchange", follow);
follow();
