import fc from "fast-check";
import { expect, test } from "vitest";
import { preludeModules } from "../../../lowering/prelude/prelude.js";
import { Refusal } from "../../../lowering/refusal.js";
import { describeType } from "../../../lowering/types/describe.js";
import { unlessRefused } from "../../../lowering/types/lazy.js";
import { DECLARATIONS, randomSignatures } from "../../compilers/generics/random-signatures.js";
import { fieldsOf, functionIn, LINUX, moduleOf, typeIn } from "./resolving.js";

const seed = Number(process.env.SWIFTCALL_SEED ?? Math.floor(Math.random() * 2 ** 31));
const chain = (count, link) => Array.from({ length: count }, (_, index) => link(index, index + 1)).join("\n");

function useEverything(source) {
  const resolved = functionIn(source);
  resolved.hiddenArguments(true);
  resolved.requirements();
  for (const { type } of resolved.parameters) if (type.kind === "nominal") type.superclass();
}

test.each([
  ["an alias of itself", "typealias A = [B]; typealias B = A; func f(_ a: A) {}"],
  ["an extension of a circular alias", "typealias A = B; typealias B = A; extension A { func f() {} }"],
  ["a protocol that inherits itself", "protocol A: B {}; protocol B: A {}; func f(_ a: any A) {}"],
  ["a class that inherits itself", "class A: B {}; class B: A {}; func f(_ a: A) {}"],
  ["a class that inherits itself beside a protocol", "class A: B & Error {}; class B: A & Error {}; func f(_ a: A) {}"],
  ["a parameter that contains itself", "func f<T>(_ a: T) where T == [T] {}"],
  [
    "a witness of itself",
    "protocol P { associatedtype X = Y; associatedtype Y = X }; struct S: P {}; func f(_ a: S.X) {}",
  ],
  ["a signature of a thousand parameters", `func f<${chain(1000, (a) => `T${a}: Hashable,`)} U>() {}`],
  ["a long chain of aliases", `${chain(1500, (a, b) => `typealias A${a} = A${b}`)}\nfunc f(_ a: A0) {}`],
  ["a long chain of protocols", `${chain(1500, (a, b) => `protocol A${a}: A${b} {}`)}\nfunc f(_ a: A0) {}`],
  ["a long chain of classes", `${chain(1500, (a, b) => `class A${a}: A${b} {}`)}\nfunc f(_ a: A0) {}`],
])("%s is refused", (_, source) => {
  expect(() => useEverything(source)).toThrow(Refusal);
});

test("a generic type that expands for ever is refused", () => {
  let type = typeIn("struct S<T> { var next: S<(T, T)> }", "S<Int>");
  expect(() => {
    for (;;) type = type.fields()[0].type;
  }).toThrow("expands without end");
});

test("a type that doubles forty times is not flattened", () => {
  const source = `${chain(40, (a, b) => `typealias A${a}<T> = (A${b}<T>, A${b}<T>)`)}\ntypealias A40<T> = T.Type
    class Box<T> {}; func f<T>(_ a: A0<T>, _ b: Box<A0<Int>>) {}`;
  useEverything(source);
  expect(describeType(typeIn(source, "A0<Int>")).length).toBeLessThan(20_000);
});

test("a deeply nested name is resolved once", () => {
  const nest = (name) => `${`${name}<`.repeat(100)}Int${">".repeat(100)}`;
  const source = `struct S { struct G<T> {}; struct In { var a: ${nest("Swift.Array")}; var b: ${nest("G")}; var c: ${nest("S.G")} } }`;
  expect(fieldsOf(source, "S.In")).toHaveLength(3);
});

test("the prelude keeps nothing of the modules that use it", () => {
  const use = (index) => {
    const source = `struct S${index}: Hashable {}; extension Int { struct In {} }
      func f<T: Collection>(_ a: Set<S${index}>, _ b: (x${index}: Int, Bool)?, _ c: KeyPath<T, S${index}>) {}`;
    functionIn(source).hiddenArguments(false);
    fieldsOf(source, `Range<S${index}>`);
  };
  const sizes = () =>
    preludeModules(LINUX).map(({ types, members, extensions, conformances, witnesses, signatures }) =>
      [types.known, members, extensions, conformances, witnesses, signatures].map(({ size }) => size),
    );
  use(0);
  const before = sizes();
  for (let index = 1; index < 20; index++) use(index);
  expect(sizes()).toEqual(before);
});

test("code with its names mixed up is answered or refused", () => {
  const text = [DECLARATIONS, ...randomSignatures(12, seed)].join("\n");
  const names = [...new Set(text.match(/\b[A-Z]\w*/g))];
  const swaps = fc.array(fc.tuple(fc.nat(text.match(/\b[A-Z]\w*/g).length), fc.constantFrom(...names)), {
    minLength: 8,
    maxLength: 40,
  });
  const property = fc.property(fc.noBias(swaps), (chosen) => {
    const replacements = new Map(chosen);
    let position = 0;
    const module = moduleOf(text.replace(/\b[A-Z]\w*/g, (name) => replacements.get(position++) ?? name));
    for (const nominal of module.nominals()) unlessRefused(() => nominal.declaredType().fields());
    for (const entry of module.functions())
      unlessRefused(() => [entry.resolve().hiddenArguments(true), entry.resolve().requirements()]);
  });
  fc.assert(property, { seed, numRuns: 25 });
});
