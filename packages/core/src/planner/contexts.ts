import { emitWeighted } from "./emit.js";
import { Field, Instruction, Row, Table, Waiting } from "./layout.js";
import { field, get, lowestBit, type int } from "./memory.js";
import { at, firstRow, put, rowStop, takeCells } from "./tables.js";

/**
 * For prefix weights. Gives each symbol a cell for its context at the column's end, and sums into it, over the rows
 * that wait for the symbol there, the parent's context times the entry and the row's weight. Returns the first cell.
 */
export function gatherContexts(): int {
  const contexts = takeCells(get(Field.symbols));
  const position = get(Field.end);
  put(Table.contexts, position, contexts);
  for (let row = firstRow(position); row < rowStop(position, Waiting.tags); row += Row.size) {
    const fullWords = field(row, Instruction.fullWords);
    for (let word = 0; word <= fullWords; word++)
      for (let bits = word < fullWords ? -1 : field(row, Instruction.starts); bits !== 0; bits &= bits - 1) {
        const offset = 32 * word + lowestBit(bits);
        const above = at(Table.contexts, 32 * (field(row, Row.word) - fullWords) + offset) + field(row, Row.parent);
        const entry = field(row, Instruction.source) + offset;
        emitWeighted(contexts + field(row, Row.right), above, entry, field(row, Instruction.weight));
      }
  }
  return contexts;
}
