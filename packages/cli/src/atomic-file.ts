import * as fs from "node:fs";
import { dirname, join } from "node:path";

const COPY_BYTES = 1 << 20;

/** Where results go. After `close`, a file that was not committed is as it was before. */
export interface Sink {
  write(text: string | Uint8Array): Promise<void> | void;
  commit(): void;
  close(): void;
}

/** Whether a path is a pipe or a device, which cannot be replaced. `/dev/stdout` counts even where it leads to a file. */
export function isStream(path: string): boolean {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  return (
    existing !== undefined &&
    !existing.isDirectory() &&
    (!existing.isFile() || /^\/(dev\/(std|fd\/)|proc\/\w+\/fd\/)/.test(path))
  );
}

/**
 * Opens a file that changes all at once, on `commit`. Until then the text waits in an unlinked file, so a process that
 * is killed leaves nothing behind. A link is followed, and permissions are kept.
 */
export function openFile(path: string): Sink {
  if (path === "" || path.endsWith("/")) throw new Error("that is not the name of a file");
  if (isStream(path)) return sinkOf(fs.openSync(path, "a"));
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new Error("it is a folder");
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  const target = existing ? fs.realpathSync(path) : path;
  const temporary = () => join(dirname(target), `.semichart-${crypto.randomUUID()}`);

  const spoolName = temporary();
  const spool = fs.openSync(spoolName, "wx+");
  fs.unlinkSync(spoolName);
  return sinkOf(spool, () => {
    const name = temporary();
    try {
      copy(spool, name, existing?.mode);
      fs.renameSync(name, target);
    } finally {
      fs.rmSync(name, { force: true });
    }
  });
}

function sinkOf(descriptor: number, commit = () => {}): Sink {
  return { write: (text) => fs.writeFileSync(descriptor, text), commit, close: () => fs.closeSync(descriptor) };
}

function copy(source: number, name: string, mode?: number): void {
  const descriptor = fs.openSync(name, "wx");
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    const buffer = Buffer.allocUnsafe(COPY_BYTES);
    for (let at = 0, size; (size = fs.readSync(source, buffer, 0, COPY_BYTES, at)) > 0; at += size)
      fs.writeFileSync(descriptor, buffer.subarray(0, size));
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
