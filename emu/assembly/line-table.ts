// Numbers each distinct line by its template and operands. Building and hashing its text would cost more than running
// it. The table is flat, so that the common lines, which come first, stay together in the processor's cache.

export type Template = readonly string[];
export type Operand = string | number;

const BUCKET_BITS = 16;
const GOLDEN_RATIO = 0x9e37_79b1;
/** A row is the codes of the template and of four operands, and then the next line in the bucket. */
const ROW = 6;
const NEXT = 5;
const NONE = -1;

export class LineTable {
  size = 0;
  readonly #buckets = new Int32Array(2 ** BUCKET_BITS).fill(NONE);
  readonly #rows: number[] = [];
  readonly #words: (Template | Operand)[] = [];
  readonly #wordCodes = new Map<Template | Operand, number>();

  /** A new line gets the next number. */
  numberOf(template: Template, first?: Operand, second?: Operand, third?: Operand, fourth?: Operand): number {
    const rows = this.#rows;
    const form = this.#wordCode(template);
    const a = this.#code(first);
    const b = this.#code(second);
    const c = this.#code(third);
    const d = this.#code(fourth);
    const bucket = mix(mix(mix(mix(mix(0, form), a), b), c), d) >>> (32 - BUCKET_BITS);
    const head = this.#buckets[bucket] ?? NONE;
    for (let line = head; line !== NONE; line = rows[ROW * line + NEXT] ?? NONE) {
      const at = ROW * line;
      if (rows[at] === form && rows[at + 1] === a && rows[at + 2] === b && rows[at + 3] === c && rows[at + 4] === d) {
        return line;
      }
    }
    rows.push(form, a, b, c, d, head);
    this.#buckets[bucket] = this.size;
    return this.size++;
  }

  textOf(line: number): string {
    const [template, ...operands] = this.#rows
      .slice(ROW * line, ROW * line + NEXT)
      .map((code) => (code & 1 ? this.#words[code >> 1] : code >> 1));
    return String.raw({ raw: template as Template }, ...operands);
  }

  /** An even code is a small integer, doubled. An odd one stands for any other word. */
  #code(operand: Operand | undefined): number {
    if (operand === undefined) return 0;
    return typeof operand === "number" && (operand << 1) >> 1 === operand ? operand << 1 : this.#wordCode(operand);
  }

  #wordCode(word: Template | Operand): number {
    const known = this.#wordCodes.get(word);
    if (known !== undefined) return known;
    const code = 2 * this.#words.push(word) - 1;
    this.#wordCodes.set(word, code);
    return code;
  }
}

function mix(hash: number, code: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ code, GOLDEN_RATIO);
}
