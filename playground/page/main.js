// The page: its fields, its tabs and its buttons.

import { Editor, ProgramEditor } from "./editor.js";
import { pack, unpack } from "./link.js";
import { Dropped, Lane } from "./picky.js";

/** The milliseconds after an edit before the pane follows it. */
const PAUSE = 200;

const byId = (id) => document.getElementById(id);
const tabs = [...document.querySelectorAll("[role=tab]")];
const lane = new Lane();
let [pane, timer, runs] = [tabs[0].id, undefined, 0];

const fields = {
  program: new ProgramEditor(byId("program"), "Program", changed),
  input: new Editor(byId("input"), "Input", changed),
  earlier: new Editor(byId("earlier"), "Earlier version", changed),
  cel: new Editor(byId("expression"), "Expression in CEL", changed),
  variables: new Editor(byId("variables"), "Variables of the expression", changed),
  inputFormat: byId("inputFormat"),
  format: byId("format"),
};

const values = () => Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.value]));

function say(words) {
  byId("status").textContent = words;
}

function setBusy(isBusy) {
  byId("output").ariaBusy = String(isBusy);
  byId("stop").disabled = !isBusy;
}

function changed() {
  clearTimeout(timer);
  [timer, runs] = [setTimeout(run, PAUSE), runs + 1];
  setBusy(true);
}

async function run() {
  clearTimeout(timer);
  const own = ++runs;
  setBusy(true);
  const work = { ...values(), format: fields.format.value || null };
  const shown = await lane.ask({ ask: "pane", pane, work }).catch((error) => (error instanceof Dropped ? null : { error: error.message }));
  if (shown && own === runs) show(shown);
}

/** All of it is set as text, and the picture is an image, in which nothing runs. */
function show({ text = "", picture, error, note = "" }) {
  for (const [id, words] of Object.entries({ text, error: error ?? "", note })) byId(id).textContent = words;
  byId("picture").hidden = !picture;
  if (picture) byId("picture").src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
  byId("adopt").disabled = !text;
  setBusy(false);
}

function stop() {
  clearTimeout(timer);
  runs += 1;
  lane.stop();
  fields.program.stop();
  show({ note: "Stopped. An edit starts it again." });
}

function choose(id) {
  pane = tabs.some((tab) => tab.id === id) ? id : tabs[0].id;
  for (const tab of tabs) {
    tab.ariaSelected = String(tab.id === pane);
    tab.tabIndex = tab.id === pane ? 0 : -1;
  }
  document.querySelectorAll("[data-pane]").forEach((part) => (part.hidden = part.dataset.pane !== pane));
  byId("pane").setAttribute("aria-labelledby", pane);
  show({});
  run();
}

/** Takes an example, or what a link holds. */
function fill(saved) {
  for (const [name, field] of Object.entries(fields)) {
    field.value = saved[name] ?? "";
    if (field.selectedIndex < 0) field.selectedIndex = 0;
  }
  say("");
  choose(saved.pane);
}

async function share() {
  history.replaceState(null, "", `#${await pack({ ...values(), pane })}`);
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied.");
  } catch {
    say("The link is in the address bar.");
  }
}

async function follow(examples) {
  const saved = location.hash.length > 1 ? await unpack(location.hash.slice(1)).catch(() => null) : examples[0];
  fill(saved ?? examples[0]);
  byId("examples").value = saved && saved !== examples[0] ? "" : "0";
  if (!saved) say("The link is damaged, or too large.");
}

tabs.forEach((tab, at) => {
  tab.onclick = () => choose(tab.id);
  tab.onkeydown = (event) => {
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    tabs.at(to).focus();
    choose(tabs.at(to).id);
  };
});
fields.format.onchange = fields.inputFormat.onchange = run;
byId("stop").onclick = stop;
byId("share").onclick = share;
byId("tidy").onclick = () => fields.program.format();
byId("keep").onclick = () => (fields.earlier.value = fields.program.value);
byId("adopt").onclick = () => {
  fields.program.value = byId("text").textContent;
  choose("result");
};

try {
  const examples = await lane.ask({ ask: "examples" });
  byId("examples").append(...examples.map(({ title }, at) => new Option(title, at)));
  byId("examples").onchange = ({ target }) => fill(examples[target.value]);
  onhashchange = () => follow(examples);
  await follow(examples);
} catch (error) {
  say(`Picky could not be loaded: ${error.message}`);
}
