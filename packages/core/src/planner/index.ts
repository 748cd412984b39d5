/* The planner: CYK on presence bits. It never sees a value, and writes instructions for evaluators to carry out. */
export { copyItem, release } from "./column.js";
export { gatherContexts } from "./contexts.js";
export { flush } from "./emit.js";
export { carry, fill, scan } from "./fill.js";
export { fileRows, roomToFile } from "./rows.js";
