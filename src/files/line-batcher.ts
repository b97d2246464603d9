const BATCH_CHARACTERS = 1 << 16;

/** Gathers lines, because one write for each would cost more than making it. */
export class LineBatcher {
  private batch = '';

  constructor(private readonly send: (text: string) => void) {}

  write(line: string): void {
    this.batch += `${line}\n`;
    if (this.batch.length >= BATCH_CHARACTERS) this.flush();
  }

  flush(): void {
    if (this.batch !== '') this.send(this.batch);
    this.batch = '';
  }
}
