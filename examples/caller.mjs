// Generates arm64 code that calls a Swift function, as an FFI library would. It has a mistake on purpose:
// docs/your-implementation.md finds it and fixes it.
//
//   swiftcall fuzz --against 'node examples/caller.mjs'

import { createInterface } from "node:readline";

/** The pieces of a value that travel in registers, or null if it goes by address. */
function classify({ leaves, size }) {
  const floats = leaves.filter((leaf) => leaf.kind === "float");
  const homogeneous = floats.length === leaves.length && floats.every((leaf) => leaf.size === floats[0].size);
  if (homogeneous && floats.length <= 4) return floats;
  if (size > 16) return null;
  return [0, 8].filter((offset) => offset < size).map((offset) => ({ offset, size: 8, kind: "integer" }));
}

function setAddress(register, address) {
  const half = (index) => `#${Math.floor(address / 65536 ** index) % 65536}, lsl #${16 * index}`;
  return [`movz ${register}, ${half(0)}`, `movk ${register}, ${half(1)}`, `movk ${register}, ${half(2)}`];
}

function registerFor({ kind, size }, number) {
  return (kind === "float" ? "sd" : "wx")[size > 4 ? 1 : 0] + number;
}

function passArguments(values) {
  const lines = [];
  const used = { integer: 0, float: 0, stack: 0 };
  const pass = (piece, load) => {
    if (used[piece.kind] < 8) lines.push(load(registerFor(piece, used[piece.kind]++)));
    else lines.push(load(registerFor(piece, 16)), `str ${registerFor(piece, 16)}, [sp, #${8 * used.stack++}]`);
  };
  for (const value of values) {
    const pieces = classify(value);
    lines.push(...setAddress("x9", value.address));
    if (pieces) for (const piece of pieces) pass(piece, (register) => `ldur ${register}, [x9, #${piece.offset}]`);
    else pass({ kind: "integer", size: 8 }, (register) => `mov ${register}, x9`);
  }
  return [`sub sp, sp, #${16 * Math.ceil(used.stack / 2)}`, ...lines];
}

function call({ arguments: values, results: [result], callee }) {
  const pieces = result && classify(result);
  const used = { integer: 0, float: 0 };
  const store = (piece) => `stur ${registerFor(piece, used[piece.kind]++)}, [x9, #${piece.offset}]`;
  return [
    ...["stp x29, x30, [sp, #-16]!", "mov x29, sp"],
    ...passArguments(values),
    ...(result && !pieces ? setAddress("x8", result.address) : []),
    ...[...setAddress("x9", callee), "blr x9"],
    ...(pieces ? [...setAddress("x9", result.address), ...pieces.map(store)] : []),
    ...["mov sp, x29", "ldp x29, x30, [sp], #16", "ret"],
  ];
}

const say = (message) => console.log(JSON.stringify(message));
say({ protocol: 1, targets: ["arm64-linux"], roles: ["caller"], features: ["floats", "pointers", "structs"] });
for await (const line of createInterface({ input: process.stdin }))
  say({ assembly: call(JSON.parse(line)).join("\n") });
