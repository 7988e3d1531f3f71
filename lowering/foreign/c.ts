// Swift functions as C declarations for clang.

import { type CParameter, type CPrototype, cPrototypeOf } from "./c-prototype.js";
import { CTypes } from "./c-types.js";
import { type ForeignInput, parameterLines } from "./call.js";
import { withoutOperators } from "./identifiers.js";

/** A prototype with the names that it has in one file. */
export interface CFunction extends CPrototype {
  readonly name: string;
  /** The declaration without its semicolon, which a body may follow. */
  readonly heading: string;
  /** Its name is that of a typedef. */
  readonly continuation: CFunction | undefined;
}

/** A whole header for one function. `name` need not be an identifier. Refuses what C cannot express. */
export function cDeclaration(input: ForeignInput, name: string): string {
  const header = new CHeader();
  header.add(input, name);
  return header.print();
}

/** Many functions, with each type that they need defined once. */
export class CHeader {
  readonly types = new CTypes();
  private readonly declarations: string[] = [];

  /** A refusal leaves the header as it was. */
  add(input: ForeignInput, name: string): CFunction {
    const declared = this.named(cPrototypeOf(input), withoutOperators(name));
    const { heading, result, continuation } = declared;
    const { symbol } = input.function;
    const prefix = input.target.platform === "apple" ? "_" : "";
    const lines = [
      `// ${input.function.name} on ${input.target.name}`,
      ...(symbol === undefined ? [`// Add its mangled name as __asm__("${prefix}$s...").`] : []),
      ...(result ? [`// Returns ${result.comment}`] : []),
      `${heading}${symbol === undefined ? "" : ` __asm__(${JSON.stringify(prefix + symbol)})`};`,
      ...(continuation ? ["// It never returns, but ends in a tail call to:", `typedef ${continuation.heading};`] : []),
    ];
    this.declarations.push(lines.join("\n"));
    return declared;
  }

  print(): string {
    const includes = "#include <stdbool.h>\n#include <stdint.h>";
    return `${[includes, ...this.types.definitions, ...this.declarations].join("\n\n")}\n`;
  }

  private named(prototype: CPrototype, wanted: string): CFunction {
    const { types } = this;
    const { convention, result } = prototype;
    // The types take their names first, so that no parameter hides one.
    for (const { type } of [...prototype.parameters, ...(result ? [result] : [])]) types.declare(type, "");
    const name = types.names.claim(wanted);
    const continuation = prototype.continuation && this.named(prototype.continuation, `${name} continuation`);
    const scope = types.names.inner();
    const parameters = prototype.parameters.map((parameter) => ({ ...parameter, name: scope.claim(parameter.name) }));
    const lines = parameterLines(
      parameters.map((parameter) => ({ text: this.parameterText(parameter), comment: parameter.comment })),
      "  ",
    );
    const list = lines.length === 0 ? "(void)" : `(\n${lines.join("\n")}\n)`;
    const heading = `__attribute__((${convention})) ${result ? types.declare(result.type, name) : `void ${name}`}${list}`;
    return { convention, parameters, result, name, heading, continuation };
  }

  private parameterText({ type, name, attribute }: CParameter): string {
    return this.types.declare(type, name) + (attribute ? ` __attribute__((${attribute}))` : "");
  }
}
