// A family's declarations, made fit to compile and to share a module with other families.

import { printDeclaration, printType } from "../../../../lowering/swift/print.js";
import { printName } from "../../../../lowering/swift/print-type.js";
import type {
  Declaration,
  ExtensionDeclaration,
  NominalDeclaration,
  TypeSyntax,
  VariableDeclaration,
} from "../../../../lowering/swift/syntax.js";
import { ASSIGNABLE } from "./support.js";

const ACCESS = /^(public|open|package|internal|fileprivate|private)\b/;
const OBSERVERS = ["willSet", "didSet"];
/** Not those within a string, and not those of the standard library. */
const NAME = /(?<!\b(?:Swift|Builtin|_Concurrency)\.|["@\p{ID_Continue}])[\p{ID_Start}_]\p{ID_Continue}*/gu;

/** The types, protocols and extensions that `text` needs, in their order. */
export function declarationsUsedBy(text: string, declarations: readonly Declaration[]): Declaration[] {
  const named = new Set(text.match(NAME));
  const declared = new Set(declarations.flatMap((it) => (declaresType(it) ? [it.name] : [])));
  const isNeeded = (declaration: Declaration): boolean => {
    if (declaration.kind !== "extension") return declaresType(declaration) && named.has(declaration.name);
    const [root = ""] = printType(declaration.extended).match(NAME) ?? [];
    return named.has(root) || !declared.has(root);
  };
  const used = new Set<Declaration>();
  for (let known = -1; known < used.size; ) {
    known = used.size;
    for (const declaration of declarations) {
      if (used.has(declaration) || !isNeeded(declaration)) continue;
      used.add(declaration);
      for (const name of printDeclaration(declaration).match(NAME) ?? []) named.add(name);
    }
  }
  return declarations.filter((declaration) => used.has(declaration));
}

/**
 * Puts `prefix` before every name that could clash with another family's: those at the top level, and the member
 * types that are added to the standard library's. A prefix keeps the order of protocols, and so of witness tables.
 */
export function renamer(declarations: readonly Declaration[], prefix: string): (text: string) => string {
  const own = new Set(declarations.flatMap((it) => (declaresType(it) ? [it.name] : [])));
  const added = declarations.flatMap((it) =>
    it.kind === "extension" && !own.has(printType(it.extended)) ? it.members.filter(declaresType) : [],
  );
  const names = new Set([...own, ...added.map(({ name }) => name)]);
  return (text) => text.replace(NAME, (name) => (names.has(name) ? prefix + name : name));
}

function declaresType(declaration: Declaration): declaration is Declaration & { readonly name: string } {
  return declaration.kind === "typealias" || ("members" in declaration && declaration.kind !== "extension");
}

export function printCompilable(declaration: Declaration, all: readonly Declaration[]): string {
  const classes = new Set(all.flatMap((it) => (it.kind === "class" ? [it.name] : [])));
  const inProtocols = new Set(all.flatMap((it) => (it.kind === "protocol" ? it.members : [])));
  return printDeclaration(exposed(declaration, classes), {
    body(member, owner) {
      if (owner.kind === "protocol" || inProtocols.has(owner)) return undefined;
      if (!("parameters" in member) || member.parameters[0]?.label !== FIELDS_LABEL) return "swiftcallFail()";
      const fields = owner.kind === "struct" ? storedFields(owner) : [];
      return (
        fields.map(({ name }, index) => `self.${printName(name)} = field${index}`).join("; ") ||
        (owner.kind === "struct" ? "" : "swiftcallFail()")
      );
    },
  });
}

export function publicly<D extends Declaration>(declaration: D): D {
  return { ...declaration, modifiers: ["public", ...declaration.modifiers.filter((word) => !ACCESS.test(word))] };
}

/** The callers are in another module, so everything is public. What was not public keeps its fixed layout. */
function exposed(declaration: Declaration, classes: ReadonlySet<string>, inPublicExtension = false): Declaration {
  if (declaration.kind === "case") return declaration;
  if (declaration.kind === "extension") return exposedExtension(declaration, classes);
  if (declaration.kind === "protocol" || !("members" in declaration)) return publicly(declaration);
  const { kind, modifiers, attributes, inherits } = declaration;
  const members = declaration.members.map((member) => exposed(member, classes));
  if (kind !== "struct" && kind !== "enum") {
    const isRoot = !inherits.some((type) => type.kind === "named" && classes.has(type.name));
    const assignable = { kind: "named", name: ASSIGNABLE, arguments: [] } as const;
    const needsInitializer = storedFields(declaration).length > 0 && !members.some((it) => it.kind === "init");
    return publicly({
      ...declaration,
      inherits: isRoot ? [...inherits, assignable] : inherits,
      members: needsInitializer ? [...members, initializerOf(declaration)] : members,
    });
  }
  const marked = (name: string): boolean => attributes.some((attribute) => attribute.name === name);
  const wasPublic =
    inPublicExtension || modifiers.some((word) => /^(public|package)$/.test(word)) || marked("usableFromInline");
  return publicly({
    ...declaration,
    attributes: [
      ...attributes.filter(({ name }) => name !== "usableFromInline"),
      ...(wasPublic || marked("frozen") ? [] : [{ name: "frozen" }]),
    ],
    members: kind === "struct" ? [...members, initializerOf(declaration)] : members,
  });
}

function exposedExtension(declaration: ExtensionDeclaration, classes: ReadonlySet<string>): Declaration {
  const isPublic = declaration.modifiers.includes("public");
  return { ...declaration, modifiers: [], members: declaration.members.map((it) => exposed(it, classes, isPublic)) };
}

function storedFields({ members }: NominalDeclaration): VariableDeclaration[] {
  return members.filter(
    (member): member is VariableDeclaration =>
      (member.kind === "var" || member.kind === "let") &&
      !member.modifiers.includes("static") &&
      member.accessors.every(({ name }) => OBSERVERS.includes(name)),
  );
}

const FIELDS_LABEL = "swiftcallFields";

/** Transparent, so that even unoptimised code builds a generic struct by swiftc's layout and not by the runtime's. */
function initializerOf(declaration: NominalDeclaration): Declaration {
  const isStruct = declaration.kind === "struct";
  const fields = (isStruct ? storedFields(declaration) : []).flatMap(({ type, initializerCall }, index) => {
    const written = type ?? initializerCall;
    return written ? [{ name: `field${index}`, specifiers: [], type: escaping(written) }] : [];
  });
  return {
    kind: "init",
    name: "init",
    attributes: isStruct ? [{ name: "_transparent" }] : [],
    modifiers: [],
    generics: { parameters: [], requirements: [] },
    parameters: [{ label: FIELDS_LABEL, name: "_", specifiers: [], type: { kind: "tuple", elements: [] } }, ...fields],
    effects: { async: false },
  };
}

function escaping(type: TypeSyntax): TypeSyntax {
  if (type.kind !== "function" || type.attributes.some(({ name }) => name === "convention")) return type;
  return { ...type, attributes: [{ name: "escaping" }, ...type.attributes] };
}
