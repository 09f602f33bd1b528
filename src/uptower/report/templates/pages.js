// The address says what shows: a page or a section by its name, #energy/2024-11, #energy/2024-11/contracts, #turbines/T07,
// or #stop/T07/2024-11-03T05:20:00Z for the stop in which that turbine was at that time.
const all = (selector) => [...document.querySelectorAll(selector)];
const places = JSON.parse(document.getElementById("places").textContent);
const sheetOf = (name) => all(".sheet").find((sheet) => sheet.dataset.page === name);
const addressOf = (...parts) => `#${parts.map(encodeURIComponent).join("/")}`;
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

// As it is written or, failing that, in another case.
function nameAmong(known, name) {
  const alike = Object.keys(known).filter((key) => key.toLowerCase() === name.toLowerCase());
  return Object.hasOwn(known, name) ? name : alike.length === 1 ? alike[0] : undefined;
}

// Each of these fills its sheet, and says whether the report has what was asked for.
async function showView(page, asked) {
  const name = nameAmong(places[page], asked);
  if (name === undefined) return false;
  const view = sheetOf(page).querySelector(".view");
  if (view.dataset.name !== name) {
    view.innerHTML = await unpack(places[page][name]);
    view.dataset.name = name;
    prepareTables(view);
  }
  sheetOf(page).querySelector("select").value = name;
  return true;
}

async function showPeriod(name = "all") {
  if (!(await showView("energy", name))) return false;
  const links = [...sheetOf("energy").querySelectorAll("section")].slice(1).map(({ id, firstElementChild: title }) =>
    element("a", { href: addressOf("energy", name, id), textContent: title.firstChild.textContent }),
  );
  document.querySelector("nav [data-of=energy]").replaceChildren(...links);
  return true;
}

async function showTurbine(name) {
  const sheet = sheetOf("turbines");
  sheet.querySelector("#turbine-list").hidden = name !== undefined;
  sheet.querySelector(".view").hidden = name === undefined;
  sheet.querySelector("select").value = "";
  return name === undefined || showView("turbines", name);
}

function traceSpec({ first, last, shaded, kw }) {
  const time = (field) => ({ field, type: "temporal", title: null, scale: { type: "utc" } });
  const values = kw.map((reading, n) => ({ kw: reading, time: 1000 * (first + ((last - first) * n) / Math.max(kw.length - 1, 1)) }));
  const shade = { data: { values: [{ from: 1000 * shaded[0], to: 1000 * shaded[1] }] }, encoding: { x: time("from"), x2: { field: "to" } } };
  const line = { data: { values }, encoding: { x: time("time"), y: { field: "kw", type: "quantitative", title: "kW" } } };
  return {
    height: 220,
    layer: [
      { ...shade, mark: { type: "rect", color: "#d55e00", opacity: 0.15 } },
      { ...line, mark: { type: "line", color: "#0072b2", point: { size: 12 } } },
    ],
  };
}

async function showStop(asked = "", time = "") {
  const turbine = nameAmong(places.stop, asked);
  const second = Date.parse(time) / 1000;
  const stops = turbine === undefined ? [] : JSON.parse(await unpack(places.stop[turbine]));
  const stop = stops.find(({ span: [start, end] }) => start <= second && second < end);
  if (!stop) return false;
  const part = (selector) => document.querySelector(`#one-stop ${selector}`);
  Object.assign(part(".turbine"), { textContent: turbine, href: addressOf("turbines", turbine) });
  part(".finding").textContent = stop.facts;
  part(".orders").textContent = stop.orders || "No order is tied to it.";
  const lines = stop.log.length ? stop.log : ["The log has nothing."];
  part(".log").replaceChildren(...lines.map((textContent) => element("li", { textContent })));
  part(".trace").hidden = !stop.kw;
  if (stop.kw) specs.set(part(".chart"), JSON.stringify(traceSpec(stop)));
  return true;
}

// Gives the sheet and the section to show, if the report has them.
async function find([name, detail, third, ...more]) {
  const sectionIn = (sheet, id) => [...sheet.querySelectorAll("section")].find((section) => section.id === id);
  if (more.length) return [];
  if (name === "stop") return (await showStop(detail, third)) ? [sheetOf(name)] : [];
  if (name === "turbines") return third === undefined && (await showTurbine(detail)) ? [sheetOf(name)] : [];
  if (name === "energy") return (await showPeriod(detail)) ? [sheetOf(name), sectionIn(sheetOf(name), third)] : [];
  if (detail !== undefined) return [];
  if (sheetOf(name || "today")) return [sheetOf(name || "today")];
  if (!document.getElementById(name)) await showPeriod();
  const section = document.getElementById(name);
  return section?.closest(".sheet") ? [section.closest(".sheet"), section] : [];
}

function partsOf(address) {
  try {
    return address.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return [address];
  }
}

// Where the reader was on each entry of the history, so that Back leads there again.
const marks = new Map();
let entry;
history.scrollRestoration = "manual";

async function follow(event) {
  if (event) marks.set(entry, { top: scrollY, focused: document.activeElement });
  entry = history.state?.entry ?? Math.random();
  history.replaceState({ entry }, "");
  const address = location.hash;
  delete document.body.dataset.drawnAt;
  const [shown = sheetOf("unknown"), section] = await find(partsOf(address));
  if (address !== location.hash) return;
  document.querySelector("#unknown code").textContent = address;
  const wasHidden = shown.hidden;
  for (const sheet of all(".sheet")) sheet.hidden = sheet !== shown;
  for (const contents of all("nav .contents")) contents.hidden = contents.dataset.of !== shown.dataset.page;
  for (const link of all("nav .page-link")) link.ariaCurrent = link.hash === `#${shown.dataset.page}` ? "page" : null;
  const mark = marks.get(entry);
  const focused = mark?.focused.isConnected ? mark.focused : event && wasHidden ? shown : null;
  focused?.focus({ preventScroll: true });
  const place = () => (mark ? scrollTo(0, mark.top) : section ? section.scrollIntoView() : scrollTo(0, 0));
  place();
  const placedAt = scrollY;
  await drawCharts();
  if (address === location.hash && (mark || section) && scrollY === placedAt) place();
}

onMarkClick = ({ at, turbine }) => {
  if (at !== undefined) location.hash = `${addressOf("stop", turbine)}/${new Date(1000 * at).toISOString().replace(".000", "")}`;
  else if (Object.hasOwn(places.turbines, turbine)) location.hash = addressOf("turbines", turbine);
};
for (const picker of all(".sheet select")) {
  const { page } = picker.closest(".sheet").dataset;
  picker.addEventListener("change", () => (location.hash = picker.value ? addressOf(page, picker.value) : page));
}
addEventListener("hashchange", follow);
prepareTables(main);
follow();
