const MAX_LENGTH = 60;

const OPERATOR_WORDS: Readonly<Record<string, string>> = {
  "+": "plus",
  "-": "minus",
  "*": "star",
  "/": "slash",
  "%": "percent",
  "=": "equal",
  "!": "not",
  "<": "less",
  ">": "greater",
  "&": "and",
  "|": "or",
  "^": "xor",
  "~": "tilde",
};

/** The names of one scope in C or C#. None that it gives has two underscores in a row, which both reserve. */
export class Identifiers {
  private readonly taken = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  constructor(private readonly isReserved: (name: string) => boolean) {}

  /** As close to `wanted` as the language and the earlier names allow: `S.scale(by:)` becomes `S_scale_by`. */
  claim(wanted: string): string {
    const stem = stemOf(wanted);
    let name = this.isReserved(stem) ? `${stem}_` : stem;
    while (this.has(name)) {
      const suffix = (this.suffixes.get(stem) ?? 1) + 1;
      this.suffixes.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }

  /** A scope whose names hide none of this one's. */
  inner(): Identifiers {
    return new Identifiers((name) => this.has(name));
  }

  private has(name: string): boolean {
    return this.taken.has(name) || this.isReserved(name);
  }
}

/** Spells out the operator in a function's name: `Int.+=(_:_:)` becomes `Int.plus_equal_(_:_:)`. */
export function withoutOperators(functionName: string): string {
  return functionName.replace(/[-+*/%=!<>&|^~]/g, (sign) => `${OPERATOR_WORDS[sign]}_`);
}

function stemOf(wanted: string): string {
  const letters = [...wanted.replace(/[^\p{L}\p{Nd}]+/gu, "_")].slice(0, MAX_LENGTH).join("");
  const stem = letters.replace(/^_|_$/g, "") || "unnamed";
  return /^\p{Nd}/u.test(stem) ? `_${stem}` : stem;
}
