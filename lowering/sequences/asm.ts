interface Known {
  text: string | undefined;
  next: Map<string | number, Known> | undefined;
}

const MAX_TEXTS = 100_000;

let templates = new Map<TemplateStringsArray, Known>();
let texts = 0;

/**
 * A template literal that gives the very same string for the same operands. The assembler looks each line up in its
 * cache, and a string that is built afresh must first be flattened and hashed.
 */
export function asm(template: TemplateStringsArray, ...operands: readonly (string | number)[]): string {
  let known: Known = templates.get(template) ?? added(templates, template);
  for (const operand of operands) {
    known.next ??= new Map();
    known = known.next.get(operand) ?? added(known.next, operand);
  }
  if (known.text !== undefined) return known.text;
  if (++texts > MAX_TEXTS) [templates, texts] = [new Map(), 0];
  known.text = template.flatMap((part, index) => [part, operands[index] ?? ""]).join("");
  return known.text;
}

function added<Key>(map: Map<Key, Known>, key: Key): Known {
  const known = { text: undefined, next: undefined };
  map.set(key, known);
  return known;
}
