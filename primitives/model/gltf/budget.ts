/** Counts decoded bytes before they are allocated, as a small file can ask for any number. */
export class Budget {
  private spent = 0;

  constructor(private readonly maxBytes: number) {}

  spend(bytes: number, subject: string): void {
    this.spent += bytes;
    if (this.spent <= this.maxBytes) return;
    throw new RangeError(
      `with ${subject} it decodes to more than ${this.maxBytes} bytes. Raise \`maxBytes\` to load it`
    );
  }
}
