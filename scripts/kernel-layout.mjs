// Asks the AssemblyScript compiler how the kernel's classes lie in memory, and what its exported constants are.
import { ClassPrototype, CommonFlags, DecoratorFlags, Global, PropertyPrototype } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";

const NUMBERS = ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "f32", "f64"];
const ALIASES = { bool: "u8", isize: "i32", usize: "u32" };

function typeName(type, where) {
  const name = type.isReference ? "u32" : (ALIASES[type.toString()] ?? type.toString());
  if (!NUMBERS.includes(name)) throw new Error(`${where} is a ${name}, which the bindings cannot read`);
  return name;
}

function layoutOf(prototype, resolver) {
  const { name } = prototype;
  if (!prototype.hasDecorator(DecoratorFlags.Unmanaged)) throw new Error(`class ${name} is not @unmanaged`);
  if (prototype.is(CommonFlags.Generic)) throw new Error(`class ${name} is generic, so it has no one layout`);
  const { members, nextMemoryOffset } = resolver.resolveClass(prototype, null);
  const fields = [...(members?.values() ?? [])]
    .filter((member) => member instanceof PropertyPrototype && member.isField)
    .map((member) => resolver.resolveProperty(member))
    .map((field) => [field.name, [field.memoryOffset, typeName(field.type, `${name}.${field.name}`)]]);
  return { bytes: nextMemoryOffset, fields: Object.fromEntries(fields) };
}

/** The value as a JavaScript literal. */
function literalOf({ name, internalName, type }, module) {
  const global = module.getGlobal(internalName);
  const { mutable, init } = global ? binaryen.getGlobalInfo(global) : { mutable: true };
  if (mutable) throw new Error(`${name} is exported, but its value is not known when it is compiled`);
  const { value } = binaryen.getExpressionInfo(init);
  const kind = typeName(type, name);
  if (kind.endsWith("i64") || kind === "u64") return `${kind === "u64" ? BigInt.asUintN(64, value) : value}n`;
  return String(kind === "u32" ? value >>> 0 : value);
}

/** Tables in static memory lie at another address in each binary, so they are not constants. */
const isTable = ({ initializerNode }) => /^memory\.data\b/.test(initializerNode?.range.toString() ?? "");

function add(table, name, value, what) {
  if (name in table) throw new Error(`two ${what} are called ${name}`);
  table[name] = value;
}

/**
 * Returns `structs`, each class's size with the offset and type of each field, and `constants`, the exported
 * constants of each folder. It throws on anything that it cannot describe.
 */
export function readLayout(program, module) {
  const [structs, constants] = [{}, {}];
  const visit = (parent, folder) => {
    for (const element of parent.members?.values() ?? []) {
      // A file's members include what it imports.
      if (element.parent !== parent) continue;
      if (element instanceof ClassPrototype) add(structs, element.name, layoutOf(element, program.resolver), "classes");
      else if (!(element instanceof Global)) visit(element, folder);
      else if (element.is(CommonFlags.Export) && !isTable(element)) {
        constants[folder] ??= {};
        add(constants[folder], element.name, literalOf(element, module), `constants in ${folder}/`);
      }
    }
  };
  for (const [path, file] of program.filesByName) if (!path.startsWith("~lib/")) visit(file, path.split("/").at(-2));
  return { structs, constants };
}
