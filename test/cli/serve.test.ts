import { spawnSync } from "node:child_process";
import { request } from "node:http";
import { expect, test } from "vitest";
import { startServe } from "../support/browser.js";
import { CLI } from "../support/environment.js";

/** Sends the path as it is written, which `fetch` would tidy first. */
function statusOf(address, path, method = "GET") {
  const { hostname, port } = new URL(address);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, method }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

test("serves the page on 127.0.0.1 with the headers that allow threads", async (context) => {
  const address = await startServe(context);
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const types = { "": "text/html", "page.js?v=1": "text/javascript", "highs.wasm": "application/wasm" };
  for (const [path, type] of Object.entries(types)) {
    const { status, headers, body } = await fetch(address + path);
    await body.cancel();
    expect(status).toBe(200);
    expect(headers.get("content-type")).toContain(type);
    expect(headers.get("cross-origin-opener-policy")).toBe("same-origin");
    expect(headers.get("cross-origin-embedder-policy")).toBe("require-corp");
  }
});

test("refuses every path that is not a file of the page, and goes on serving", async (context) => {
  const address = await startServe(context);
  const outside = ["/../package.json", "/%2e%2e/package.json", "/..%2fpackage.json", "/..\\package.json", `/${CLI}`];
  const beside = ["/cli.cjs", "/types/", "/types/index.d.ts", "/page.js/../cli.cjs", "/page.js%00", "/%", "/__proto__"];
  for (const path of [...outside, ...beside]) expect(await statusOf(address, path), path).toBe(404);
  expect(await statusOf(address, "/", "POST")).toBe(405);
  expect(await statusOf(address, "/", "HEAD")).toBe(200);
});

test("a port that is taken or malformed exits 2 with one line", async (context) => {
  const { port } = new URL(await startServe(context));
  for (const [value, problem] of [
    [port, `port ${port} is in use`],
    ["65536", "--port must be a whole number"],
    ["http", "--port must be a whole number"],
  ]) {
    const { status, stderr } = spawnSync(process.execPath, [CLI, "serve", "--port", value], {
      encoding: "utf8",
      timeout: 30_000,
    });
    expect(status).toBe(2);
    expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(problem)]);
  }
});
