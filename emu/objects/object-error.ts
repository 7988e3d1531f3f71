/** An object file that cannot be read or linked. The message names the file and the cause. */
export class ObjectError extends Error {
  constructor(file: string, cause: string) {
    super(`${file}: ${cause}`);
    this.name = "ObjectError";
  }
}
