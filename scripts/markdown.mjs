// Lays out a generated page as Biome would, so that writing it never fails the lint.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export function formatted(page) {
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  return execFileSync(process.execPath, [biome, "format", "--stdin-file-path=page.md"], {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    input: page,
    encoding: "utf8",
  });
}
