// The kernel. It does no I/O and allocates nothing: the host lays out memory and passes pointers.
// Static data is read-only, because each new instance on shared memory writes it again.
// A function whose last parameters are (from, to, thread) is a task for Kernel.each in bindings/kernel/runtime/kernel.ts.
export * from "./candidates";
export * from "./dimers";
export * from "./filters";
export * from "./flanks";
export * from "./greedy";
export { clearBytes, touchPages } from "./lib/pages";
export * from "./multiplex";
export * from "./patterns";
export * from "./pcr";
export * from "./search";
export * from "./sequence";
