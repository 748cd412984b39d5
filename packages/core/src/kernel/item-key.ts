/** Gives each item of one input a single number, its *key*, and reads a key's parts. */
export class ItemKeys {
  private readonly positions: number;

  constructor(length: number) {
    this.positions = length + 1;
  }

  of(symbol: number, start: number, end: number): number {
    return (symbol * this.positions + start) * this.positions + end;
  }

  symbol(key: number): number {
    return Math.floor(key / (this.positions * this.positions));
  }

  start(key: number): number {
    return Math.floor(key / this.positions) % this.positions;
  }

  end(key: number): number {
    return key % this.positions;
  }
}
