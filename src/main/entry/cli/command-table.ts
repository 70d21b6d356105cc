import type { CommandDefinition } from './command.ts';

/** What must be known of a command before its module is loaded. */
interface CommandRow {
  load(): Promise<{ default: CommandDefinition<unknown> }>;
  /** It shares out tasks as soon as its file is open, so a helper thread is started at once. */
  sharesEarly?: true;
  /** It writes large files, so it runs in a second thread and leaves the first to hear Ctrl-C. */
  writesLong?: true;
}

/** In the order of the help. */
export const COMMANDS: Record<string, CommandRow> = {
  add: { load: () => import('./commands/add.ts'), sharesEarly: true },
  agreement: { load: () => import('./commands/agreement.ts') },
  alpha: { load: () => import('./commands/alpha.ts') },
  artefacts: { load: () => import('./commands/artefacts.ts'), sharesEarly: true },
  backup: { load: () => import('./commands/backup.ts'), writesLong: true },
  bursts: { load: () => import('./commands/bursts.ts') },
  clean: { load: () => import('./commands/clean.ts'), sharesEarly: true, writesLong: true },
  cohort: { load: () => import('./commands/cohort.ts') },
  compare: { load: () => import('./commands/compare.ts') },
  demo: { load: () => import('./commands/demo.ts'), writesLong: true },
  doctor: { load: () => import('./commands/doctor.ts') },
  events: { load: () => import('./commands/events.ts') },
  export: { load: () => import('./commands/export.ts'), writesLong: true },
  fmri: { load: () => import('./commands/fmri.ts') },
  gpfa: { load: () => import('./commands/gpfa.ts'), sharesEarly: true },
  images: { load: () => import('./commands/images.ts'), writesLong: true },
  info: { load: () => import('./commands/info.ts') },
  network: { load: () => import('./commands/network.ts'), sharesEarly: true },
  patterns: { load: () => import('./commands/patterns.ts'), sharesEarly: true },
  reference: { load: () => import('./commands/reference.ts') },
  report: { load: () => import('./commands/report.ts') },
  restore: { load: () => import('./commands/restore.ts') },
  samples: { load: () => import('./commands/samples.ts') },
  slowing: { load: () => import('./commands/slowing.ts'), sharesEarly: true },
  sort: { load: () => import('./commands/sort.ts') },
  source: { load: () => import('./commands/source.ts') },
  spikes: { load: () => import('./commands/spikes.ts'), sharesEarly: true },
  spindles: { load: () => import('./commands/spindles.ts'), sharesEarly: true },
  studies: { load: () => import('./commands/studies.ts') },
  trends: { load: () => import('./commands/trends.ts') },
};
