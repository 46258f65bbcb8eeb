import { clearLine, cursorTo } from 'node:readline';

const BAR_CELLS = 20;

/** One line on standard error that redraws itself. Anywhere but on a terminal it writes nothing. */
export class Progress {
  private readonly visible: boolean = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private percent: number = -1;

  constructor(private readonly label: string) {}

  update(fraction: number): void {
    const percent = Math.floor(fraction * 100);
    if (!this.visible || percent === this.percent) return;
    this.percent = percent;
    const bar = '#'.repeat(Math.floor(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '.');
    // A line that wrapped could not be drawn over.
    this.draw(`${this.label} [${bar}] ${percent}%`.slice(-((process.stderr.columns || 80) - 1)));
  }

  clear(): void {
    if (this.visible) this.draw('');
  }

  private draw(line: string): void {
    cursorTo(process.stderr, 0);
    process.stderr.write(line);
    clearLine(process.stderr, 1);
  }
}
