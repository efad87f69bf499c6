// Builds the page into `site`. With `--serve`, it then serves that on this machine.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { context } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const site = join(here, "site");

/** Builds the Rust, and says where Cargo has put it. */
function buildWasm() {
  const target = ["--target", "wasm32-unknown-unknown", "--profile", "playground"];
  const messages = execFileSync("cargo", ["build", ...target, "--message-format", "json-render-diagnostics"], {
    cwd: here,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  const files = messages.trim().split("\n").flatMap((line) => JSON.parse(line).filenames ?? []);
  return files.find((file) => file.endsWith(".wasm"));
}

const wasm = buildWasm();
rmSync(site, { recursive: true, force: true });
mkdirSync(site);
copyFileSync(wasm, join(site, "picky.wasm"));
const bundler = await context({
  entryPoints: ["index.html", "main.js", "worker.js", "style.css"].map((name) => join(here, "page", name)),
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  outdir: site,
});
await bundler.rebuild();
if (process.argv.includes("--serve")) {
  const { port } = await bundler.serve({ host: "127.0.0.1", servedir: site });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  await bundler.dispose();
}
