// How the tests and the benchmarks start a browser.
export const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** Keep Chromium from calling its makers' servers. */
export const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
