// The built page in headless Chromium. `CHROMIUM` names the browser, if it is not `chromium` on the PATH.
// With `SCREENSHOTS` set to a folder, the tests leave pictures there.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { deflateRawSync, gzipSync } from "node:zlib";

import { context } from "esbuild";
import { chromium } from "playwright-core";

const site = fileURLToPath(new URL("../site", import.meta.url));
const server = await context({});
const { port } = await server.serve({ host: "127.0.0.1", servedir: site });
const home = `http://127.0.0.1:${port}/`;
const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
after(() => Promise.all([browser.close(), server.dispose()]));

const linkTo = (fields) => deflateRawSync(JSON.stringify(fields)).toString("base64url");
const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const programOf = (page) => page.locator("#program .cm-line").allTextContents().then((lines) => lines.join("\n"));

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

/** A test on a new page, which must log no error and fetch nothing from elsewhere. */
function onPage(name, { link = "", ...options }, steps) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 600 }, ...options });
    const troubles = [];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith(home) || request.url().startsWith("data:") || troubles.push(request.url()));
    try {
      await page.goto(`${home}#${link}`);
      await page.locator("[role=tab][aria-selected=true]").waitFor();
      await steps(page);
      assert.deepEqual(troubles, []);
    } finally {
      await page.close();
    }
  });
}

async function replaceProgram(page, text) {
  await page.getByLabel("Program", { exact: true }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

test("the whole site is under 2 MB compressed", (t) => {
  const bytes = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes < 2_000_000);
});

onPage("each example shows its point", {}, async (page) => {
  await shows(page, "#text", "(input:7:14)");
  await shows(page, "#program .keyword", "define");
  await screenshot(page, "reasons");
  for (const [label, selector, words] of [
    ["A first typing derivation", "#picture[src*=T-Let]", ""],
    ["A type error, and its repair", "#error", "seats"],
    ["Recursion that is proved to end", "#text", /^6$/],
    ["Configuration as YAML", "#text", "replicas: 6"],
    ["A price that cannot fail or be slow", "#text", "cents: "],
    ["What an edit changes", "#text", "shipping: differs"],
    ["A claim that catches an edit", "#error", "/admin/.css"],
    ["A condition in CEL", "#text", "starts-with?"],
  ]) {
    await page.selectOption("#examples", { label });
    await shows(page, selector, words);
    await screenshot(page, label);
  }
  await page.click("#adopt");
  await shows(page, "#text", /^true$/);
});

onPage("the editor repairs, explains, completes and formats", { link: linkTo({ program: '{with {é "😀"}   {string-lenth é}}' }) }, async (page) => {
  await page.locator(".cm-lintRange-error", { hasText: /^string-lenth$/ }).hover();
  await page.click(".cm-diagnosticAction");
  await shows(page, "#text", /^1$/);
  await page.mouse.move(0, 0);
  await page.locator("#program .function", { hasText: "string-length" }).hover();
  await shows(page, ".hover", "(String -> Number)");
  await page.click("#tidy");
  await shows(page, "#program .cm-line", /^\{with \{é "😀"\} \{string-length é\}\}$/);
  await replaceProgram(page, "");
  await page.keyboard.type("{string-len");
  await page.locator(".cm-tooltip-autocomplete li", { hasText: "string-length" }).click();
  assert.equal(await programOf(page), "{string-length}");
});

onPage("the keyboard reaches every pane", { link: linkTo({ program: "{fun {n : Number} {> n 1}}", input: "2" }) }, async (page) => {
  const reached = [];
  for (let presses = 0; presses < 12 && reached.at(-1) !== "result"; presses++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel));
  }
  const expected = ["examples", "tidy", "share", "Program", "inputFormat", "Input", "result"];
  assert.deepEqual(reached.filter((name) => name !== "stop"), expected);
  for (const [key, selector, words] of [["ArrowRight", "#text", "n is 2"], ["ArrowRight", "#text", "result: "], ["End", "#note", "earlier version"], ["ArrowRight", "#text", /^true$/]]) {
    await page.keyboard.press(key);
    await shows(page, selector, words);
  }
  await page.keyboard.press("Tab");
  await page.keyboard.type("T");
  await shows(page, "#error", "a TOML document is a table");
});

const markup = '"<img src=x onerror=alert(1)></text><script>alert(1)</script>"';

onPage("a link carries text, and only text", { link: linkTo({ program: markup, pane: "<b>", format: 7, inputFormat: "x" }) }, async (page) => {
  await shows(page, "#text", markup);
  await page.click("#derivation");
  await page.locator("#picture[src*='%26lt%3Bimg']").waitFor();
  assert.equal(await page.locator("img[src=x], body script").count(), 0);
  await replaceProgram(page, '{upcase "añ😀"}');
  await page.click("#result");
  await page.click("#share");
  await shows(page, "#status", "The link is");
  await page.reload();
  await shows(page, "#text", '"AÑ😀"');
});

for (const [kind, link] of [["damaged", "AAAA%"], ["enormous", linkTo({ program: " ".repeat(100 << 20) })]]) {
  onPage(`a link that is ${kind} is refused`, { link }, (page) => shows(page, "#status", "damaged, or too large"));
}

const endless = "{rec {spin {fun {n : Number} : Number {spin {- 1 n}}}} {spin 0}}";

onPage("a loop can be stopped, or edited away", { link: linkTo({ program: endless }) }, async (page) => {
  await page.click("#stop");
  await shows(page, "#note", "Stopped");
  await replaceProgram(page, `{test ${endless} => 1} ${endless}`);
  await shows(page, "#program .keyword", "test");
  await replaceProgram(page, "{+ 20 22}");
  await shows(page, "#text", /^42$/);
});

const nested = (depth) => "{succ ".repeat(depth) + "0" + "}".repeat(depth);

onPage("deep nesting gets its result or an error", { link: linkTo({ program: nested(100_000) }) }, async (page) => {
  await shows(page, "#error", "too-large");
  await replaceProgram(page, nested(990));
  await shows(page, "#output", /^\s*990|more stack or memory/);
  await replaceProgram(page, "{length {range 0 100_000_000}}");
  await shows(page, "#output", /memory-limit|100000000/);
  await replaceProgram(page, nested(100));
  await shows(page, "#text", /^100$/);
});

onPage("a narrow, dark screen holds it all", { viewport: { width: 360, height: 700 }, colorScheme: "dark" }, async (page) => {
  await shows(page, "#text", "(input:7:14)");
  await shows(page, "#program .keyword", "define");
  await screenshot(page, "narrow");
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await page.locator("#output[aria-busy=false]").waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 23, 28)");
});
