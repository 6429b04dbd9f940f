// `primercover serve`: the design page on 127.0.0.1, with the headers that let a browser use threads.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { PrimercoverError } from "../model/errors.js";
import { fs, path } from "../node/builtins.js";
import { print, tell } from "./terminal.js";

const HOST = "127.0.0.1";
const USUAL_PORT = 8420;
/** The files of the page, among those that stand beside the command. */
const PAGE_FILE =
  /^(index\.html|(page|job)[.-].*|example-.*|(\w+-worker|report-assets)\.js|highs\.wasm|licences\.txt)$/;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

interface Reply {
  status: number;
  type: string;
  body: Uint8Array | string;
}

/** Read once, by their whole address. A request is only ever looked up here, so it can name no other path. */
function pageFiles(): Map<string, Reply> {
  const folder = new URL(".", import.meta.url);
  const names = fs.readdirSync(folder).filter((name) => PAGE_FILE.test(name));
  const reply = (name: string): Reply => ({
    status: 200,
    type: TYPES[path.extname(name)] ?? "application/octet-stream",
    body: fs.readFileSync(new URL(name, folder)),
  });
  return new Map([["/", reply("index.html")], ...names.map((name): [string, Reply] => [`/${name}`, reply(name)])]);
}

function replyTo({ method, url = "" }: IncomingMessage, files: Map<string, Reply>): Reply {
  if (method !== "GET" && method !== "HEAD") return { status: 405, type: TYPES[".txt"], body: "Method not allowed\n" };
  return files.get(url.split("?")[0]) ?? { status: 404, type: TYPES[".txt"], body: "Not found\n" };
}

function toPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new PrimercoverError(
    "INVALID_OPTION",
    `--port must be a whole number from 0 to 65,535, not ${JSON.stringify(text)}`,
  );
}

async function serve({ port }: { port?: number }): Promise<void> {
  const files = pageFiles();
  const respond = (request: IncomingMessage, response: ServerResponse) => {
    const { status, type, body } = replyTo(request, files);
    response.writeHead(status, { ...HEADERS, Allow: "GET, HEAD", "Content-Type": type, "Content-Length": body.length });
    response.end(body);
  };
  const listen = (at: number) =>
    new Promise<number>((resolve, reject) => {
      const server = process.getBuiltinModule("node:http").createServer(respond);
      server.on("error", (cause: NodeJS.ErrnoException) => {
        const why = cause.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${cause.code})`;
        reject(new PrimercoverError("IO_ERROR", `port ${at} ${why}; choose another with --port`, { cause }));
      });
      server.listen(at, HOST, () => resolve((server.address() as AddressInfo).port));
    });
  const bound = await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  print([`http://${HOST}:${bound}/\n`]);
  tell(["Open that address in a browser. Your files stay on this computer. Press Ctrl-C to stop."]);
}

export function addServe(program: Command): void {
  program
    .command("serve")
    .description("serve the design page to a browser on this computer")
    .option("--port <N>", `port on ${HOST}; 0 takes any free one (default ${USUAL_PORT}, if it is free)`, toPort)
    .action(serve);
}
