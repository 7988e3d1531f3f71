// Random syntax trees, in the one form that the reader gives each piece of text.

import fc from "fast-check";

const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const kind = (...kinds) => fc.constantFrom(...kinds);
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
const flag = maybe(fc.constant(true));
const record = (model) => fc.record(model, { noNullPrototype: true });

const name = fc.constantFrom(
  ..."a B größe 型 $0 class default in inout self Type Protocol any some each sending get async actor of".split(" "),
  "two words",
);
const attribute = fc.constantFrom({ name: "frozen" }, { name: "M.Wrapper<Int>" }, { name: "a", arguments: '")", (1)' });
const typeAttribute = fc.constantFrom(
  { name: "escaping" },
  { name: "convention", arguments: "c" },
  { name: "nonisolated", arguments: "nonsending" },
);
const specifiers = fc.subarray(["sending", "inout", "borrowing", "__owned"], { maxLength: 2 });

const { type, effects, element, named } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3, withCrossShrink: true },
    record({ kind: kind("named"), name, arguments: fc.constant([]) }),
    tie("named"),
    record({ kind: kind("tuple"), elements: few(tie("element")).filter(({ length }) => length !== 1) }),
    record({ kind: kind("optional"), wrapped: tie("type") }),
    record({ kind: kind("array"), element: tie("type") }),
    record({ kind: kind("dictionary"), key: tie("type"), value: tie("type") }),
    record({ kind: kind("metatype"), instance: tie("type") }),
    record({ kind: kind("any", "some"), constraint: fc.oneof(tie("named"), tie("composition")) }),
    tie("composition"),
    record({
      kind: kind("function"),
      attributes: few(typeAttribute),
      parameters: few(
        record({ name: fc.oneof(fc.constant("_"), name), specifiers, type: tie("type"), variadic: flag }),
      ),
      effects: tie("effects"),
      result: tie("type"),
      sendingResult: flag,
    }),
  ),
  named: record({
    kind: kind("named"),
    name,
    arguments: few(tie("type")),
    module: maybe(name),
    base: maybe(record({ kind: kind("named"), name, arguments: fc.constant([]) })),
  }),
  composition: record({
    kind: kind("composition"),
    members: few(fc.oneof(tie("named"), record({ kind: kind("suppressed"), protocol: tie("named") })), 2),
  }),
  element: record({ label: maybe(name), type: tie("type") }),
  effects: record({
    async: fc.boolean(),
    throws: maybe(
      fc.oneof(record({ keyword: kind("rethrows") }), record({ keyword: kind("throws"), type: maybe(tie("type")) })),
    ),
  }),
}));

const header = {
  attributes: few(attribute),
  modifiers: fc.subarray(["public", "private(set)", "static", "final", "indirect", "unowned(unsafe)"]),
};
const requirements = few(record({ kind: kind("conforms", "sameType"), left: named, right: type }));
const generics = record({
  parameters: few(record({ name, constraint: maybe(named), introducer: maybe(kind("each", "let")) })),
  requirements,
});
const parameters = few(record({ label: maybe(name), name, specifiers, type, variadic: flag }));
const accessors = few(
  record({
    attributes: few(attribute),
    modifiers: fc.subarray(["mutating"]),
    name: kind("get", "set", "_modify"),
    effects,
  }),
);
const signature = { ...header, generics, parameters, effects };

export { type };

export const { declaration } = fc.letrec((tie) => ({
  declaration: fc.oneof(
    { maxDepth: 2 },
    record({ kind: kind("var", "let"), ...header, name, type, accessors }),
    record({
      kind: kind("func"),
      ...signature,
      name: fc.oneof(name, kind("==", "<", "..<", "/", "√")),
      result: maybe(type),
    }),
    record({ kind: kind("init"), ...signature, name: kind("init"), failable: flag }),
    record({ kind: kind("subscript"), ...header, generics, parameters, result: type, accessors }),
    record({ kind: kind("case"), ...header, name, payload: maybe(few(element)) }),
    record({ kind: kind("typealias"), ...header, name, generics, type }),
    record({
      kind: kind("associatedtype"),
      ...header,
      name,
      inherits: few(named),
      defaultType: maybe(type),
      requirements,
    }),
    record({ kind: kind("import"), ...header, module: name }),
    record({
      kind: kind("extension"),
      ...header,
      extended: named,
      inherits: few(named),
      requirements,
      members: few(tie("declaration")),
    }),
    record({
      kind: kind("struct", "enum", "class", "actor", "protocol"),
      ...header,
      name,
      generics,
      inherits: few(named),
      members: few(tie("declaration")),
    }),
  ),
}));
