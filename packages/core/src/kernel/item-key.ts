/** One number for an item, in an input with so many positions. */
export const itemKey = (symbol: number, start: number, end: number, positions: number) =>
  (symbol * positions + start) * positions + end;
