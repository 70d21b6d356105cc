/** Works through the library's waiting first passes, one at a time, behind whatever a reader is doing. */
import { setTimeout as pause } from 'node:timers/promises';
import { CancelledError } from '../../../core/errors.ts';
import { SIGNING_TAG } from '../../../shared/api/report.ts';
import { attempt } from '../../frame/failures.ts';
import type { Services } from '../../frame/handlers/handler.ts';
import type { JobRunner } from '../../frame/jobs/job-runner.ts';
import type { QueuedPass } from '../../frame/studies/first-passes.ts';

/** Lets a recording that was just opened show its first page. */
const SETTLE_MS = 300;
const POLL_MS = 100;

interface Turn {
  pass: QueuedPass;
  /** Set when the queue itself has ended it, for now. */
  isPutOff: boolean;
  tag?: string;
}

export class PassQueue {
  private readonly services: Services;
  private turn?: Turn;
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(services: Services) {
    this.services = services;
  }

  /** Call it whenever the studies have changed. A pass that is no longer the most wanted gives way. */
  wake(): void {
    if (this.isClosed) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void attempt(() => this.choose());
    }, SETTLE_MS).unref();
  }

  /** The pass under way waits for the next launch. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    const { turn } = this;
    if (!turn) return;
    turn.isPutOff = true;
    void attempt(() =>
      this.services.library.firstPasses.countStarts(turn.pass.recordingId, turn.pass.starts),
    );
  }

  private async choose(): Promise<void> {
    const { library, jobs, changed } = this.services;
    const pass = library.firstPasses.next();
    const { turn } = this;
    if (turn) {
      if (pass?.recordingId === turn.pass.recordingId && pass.queuedAt === turn.pass.queuedAt) return;
      turn.isPutOff = true;
      for (const { id, tag, rank } of jobs.list())
        if (tag === turn.tag && rank === 'background') jobs.cancel(id);
    } else if (pass) {
      try {
        await this.take((this.turn = { pass, isPutOff: false }));
      } finally {
        this.turn = undefined;
      }
      if (!this.isClosed) changed('studies', 'runs', 'report');
    }
  }

  private async take(turn: Turn): Promise<void> {
    const { pass } = turn;
    const { library } = this.services;
    const { runPass } = await import('./run-pass.ts');
    try {
      await runPass(pass, { ...this.services, jobs: { run: this.runnerFor(turn) } });
    } catch (error) {
      if (this.isClosed || !library.firstPasses.isWanted(pass)) return;
      if (!(error instanceof CancelledError)) throw error;
      if (turn.isPutOff) library.firstPasses.countStarts(pass.recordingId, pass.starts);
      else library.firstPasses.finish(pass.recordingId, 'stopped');
    }
  }

  /** Runs a pass's jobs in the background, and hands an outcome over only if it may be kept at that very moment. */
  private runnerFor(turn: Turn): JobRunner['run'] {
    const { jobs, library } = this.services;
    const clearWay = async (tag?: string): Promise<void> => {
      const isRepeated = (): boolean => jobs.list().some((other) => other.tag === tag);
      const isSigning = (): boolean => jobs.list().some((other) => other.tag.startsWith(SIGNING_TAG));
      do {
        // The reader is doing this step themselves, so the pass starts afresh from what they make.
        turn.isPutOff ||= isRepeated();
        await pause(isRepeated() || isSigning() ? POLL_MS : 0);
      } while (!this.isClosed && (isRepeated() || isSigning()));
      if (turn.isPutOff || !library.firstPasses.isWanted(turn.pass)) throw new CancelledError();
    };
    return async (job, input, options) => {
      await clearWay(options.tag);
      turn.tag = options.tag;
      try {
        return await jobs.run(job, input, { ...options, rank: 'background' });
      } finally {
        await clearWay(options.tag);
      }
    };
  }
}
