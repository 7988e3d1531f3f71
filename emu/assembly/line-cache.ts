// Finds a line by its template and operands. Building and hashing its text instead would cost more than running it.

export type Template = readonly string[];
export type Operand = string | number;

export interface Line {
  readonly template: Template;
  readonly first: Operand;
  readonly second: Operand;
  readonly third: Operand;
  readonly fourth: Operand;
  readonly nextInBucket: Line | undefined;
  /** One character for each byte. Absent until the line has been encoded. */
  bytes: string | undefined;
  /** The label that the line defines. */
  label: string | undefined;
  /** The label that it branches to. */
  target: string | undefined;
}

const BUCKET_BITS = 16;

export class LineCache {
  size = 0;
  readonly #buckets = new Array<Line | undefined>(2 ** BUCKET_BITS).fill(undefined);

  /** Adds the line if it is new. */
  find(template: Template, first: Operand, second: Operand, third: Operand, fourth: Operand): Line {
    const start = template[0] ?? "";
    const bucket = mix(mix(mix(mix(start.length, first), second), third), fourth) >>> (32 - BUCKET_BITS);
    const head = this.#buckets[bucket];
    for (let line = head; line !== undefined; line = line.nextInBucket) {
      if (line.template !== template || line.first !== first || line.second !== second) continue;
      if (line.third === third && line.fourth === fourth) return line;
    }
    const unencoded = { bytes: undefined, label: undefined, target: undefined };
    const added = { template, first, second, third, fourth, nextInBucket: head, ...unencoded };
    this.#buckets[bucket] = added;
    this.size++;
    return added;
  }
}

export function textOf({ template, first, second, third, fourth }: Line): string {
  const operands = [first, second, third, fourth];
  return template.reduce((text, part, index) => `${text}${operands[index - 1]}${part}`);
}

const GOLDEN_RATIO = 0x9e37_79b1;

function mix(hash: number, operand: Operand): number {
  if (typeof operand === "number") return Math.imul(hash ^ operand, GOLDEN_RATIO);
  let mixed = hash;
  for (let index = 0; index < operand.length; index++) {
    mixed = Math.imul(mixed ^ operand.charCodeAt(index), GOLDEN_RATIO);
  }
  return mixed;
}
