import { MODULES } from "./modules.generated.js";

export type ModuleName = keyof typeof MODULES;

const PAGE = 2 ** 16;

/** `null` for a module that this engine cannot compile. */
const compiled: Partial<Record<ModuleName, WebAssembly.Module | null>> = {};

/** A module, compiled at first use; or nothing where the engine lacks or forbids WebAssembly, or its vector instructions. */
export function moduleOf(name: ModuleName): WebAssembly.Module | undefined {
  if (compiled[name] === undefined)
    try {
      const text = atob(MODULES[name]);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      compiled[name] = new WebAssembly.Module(bytes);
    } catch {
      compiled[name] = null;
    }
  return compiled[name] ?? undefined;
}

/** A module's exports, and the buffer of its memory. */
export interface Instance<Exports> {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
}

/**
 * A new instance with a memory of at least this size; or nothing if there is no module, or no room for a memory.
 *
 * A memory is never grown, but replaced. Growing it would detach its buffer, and from then on V8 checks every typed
 * array in the process, the user's too, at every access.
 */
export function instantiate<Exports>(name: ModuleName, bytes: number, functions = {}): Instance<Exports> | undefined {
  const module = moduleOf(name);
  if (!module) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, memory: functions });
    // V8 looks a function up faster in a plain copy.
    return { exports: { ...exports } as Exports, buffer: memory.buffer };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * A size for a memory that must hold so many bytes after a `fixed` number. It is generous, since pages that are not yet
 * used cost nothing.
 */
export const roomFor = (bytes: number, fixed = 0): number =>
  fixed + Math.max(bytes, Math.min(32 * bytes, 2 * bytes + 2 ** 25, 2 ** 32 - PAGE - fixed));
