import type { IncrementalParser } from "../answers.js";
import { Unfit } from "../evaluators/storage.js";
import { checkedToken } from "../input.js";
import type { Engine } from "../kernel/engine.js";
import { withoutNaN } from "../kernel/not-a-number.js";
import type { Job } from "../kernel/valuation.js";
import type { Workspace, WorkspaceOwner } from "../kernel/workspace.js";
import type { Semiring } from "../semiring.js";
import { Session, type Prefix } from "./session.js";

const FIRST_CAPACITY = 128;

/** What an incremental parse needs of its parser. */
export interface Origin<T> {
  readonly semiring: Semiring<T>;
  readonly engine: Engine<T>;
  readonly owner: WorkspaceOwner;
  /** Runs code that calls the semiring. */
  guard<R>(run: () => R): R;
  requireCommutative(): void;
  total(): T;
}

/** The memory that a parse and its forks share. It is theirs until they release it. */
class Family<T> {
  hasForks = false;
  private session: Session<T> | undefined = undefined;
  private workspace: Workspace | undefined = undefined;
  private readonly jobs: Job<T>[];

  constructor(private readonly origin: Origin<T>) {
    // When values leave an encoding's range, the next one takes over for good, and parses the tokens so far again.
    const { engine } = origin;
    const encodings = engine.encodings.filter(({ exactBelow, presenceOnly }) => !exactBelow && !presenceOnly);
    this.jobs = encodings.map((encoding) => engine.jobIn(encoding) as Job<T>);
  }

  /** Work is put off until an answer is asked for. */
  ask<R>(prefix: Prefix<T>, needsContexts: boolean, question: (session: Session<T>) => R): R {
    if (needsContexts) this.origin.requireCommutative();
    return this.origin.guard(() => {
      for (;;)
        try {
          const session = this.sessionFor(prefix.length, needsContexts);
          session.moveTo(prefix, this.hasForks);
          return question(session);
        } catch (error) {
          this.session = undefined;
          if (!(error instanceof Unfit) || this.jobs.length === 1) throw error;
          this.jobs.shift();
        }
    });
  }

  release(): void {
    if (this.workspace) this.origin.owner.giveBack(this.workspace);
    this.workspace = this.session = undefined;
  }

  private sessionFor(length: number, needsContexts: boolean): Session<T> {
    const { session } = this;
    if (session && session.capacity >= length && (session.hasContexts || !needsContexts)) return session;
    this.workspace ??= this.origin.owner.take();
    const capacity = Math.max(FIRST_CAPACITY, 2 * length);
    return (this.session = new Session(
      this.workspace,
      this.jobs[0],
      capacity,
      needsContexts || (session?.hasContexts ?? false),
    ));
  }
}

export function incrementalOn<T>(origin: Origin<T>): IncrementalParser<T> {
  const family = new Family(origin);
  const parseAt = (prefix: Prefix<T>): IncrementalParser<T> => ({
    semiring: origin.semiring,
    get tokens() {
      const tokens: string[] = [];
      for (let part = prefix; part.before; part = part.before) tokens.push(part.token);
      return tokens.reverse();
    },
    push(token) {
      prefix = {
        length: prefix.length + 1,
        token: checkedToken(token),
        before: prefix,
        weight: undefined,
        saved: undefined,
      };
    },
    pop() {
      const { token, before } = prefix;
      prefix = before ?? prefix;
      return before && token;
    },
    value: () => family.ask(prefix, false, (session) => session.value(prefix)),
    prefix() {
      if (!prefix.before) return origin.total();
      const { value } = prefix.weight ?? family.ask(prefix, true, () => prefix.weight!);
      return withoutNaN(value, origin.semiring.zero);
    },
    next: () => family.ask(prefix, true, (session) => session.next(prefix)),
    fork() {
      family.hasForks = true;
      return parseAt(prefix);
    },
    release: () => family.release(),
  });
  return parseAt({ length: 0, token: "", before: undefined });
}
