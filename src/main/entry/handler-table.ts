import type { Handler } from '../frame/handlers/handler.ts';

/** The modules that answer each topic's routes. Loading them all would double the time to start. */
const TOPICS: Record<string, (() => Promise<{ default: Handler[] }>)[]> = {
  background: [() => import('../methods/alpha/handlers.ts')],
  blind: [() => import('../methods/cohorts/rating-handlers.ts')],
  bursts: [() => import('../methods/bursts/handlers.ts')],
  cohortRuns: [() => import('../methods/cohorts/handlers.ts')],
  cohorts: [() => import('../methods/cohorts/handlers.ts')],
  demo: [() => import('../methods/demo/handlers.ts')],
  dicom: [() => import('../frame/handlers/dicom.ts')],
  doctor: [() => import('../methods/doctor/handlers.ts')],
  events: [() => import('../frame/handlers/events.ts')],
  exchange: [() => import('../frame/handlers/exchange.ts')],
  files: [() => import('../frame/handlers/files.ts')],
  fmri: [() => import('../methods/source/handlers.ts'), () => import('../methods/fmri/handlers.ts')],
  fmriModel: [() => import('../methods/fmri/handlers.ts')],
  followUp: [() => import('../methods/cohorts/follow-up-handlers.ts')],
  jobs: [() => import('../frame/handlers/jobs.ts')],
  library: [() => import('../frame/handlers/records.ts'), () => import('../frame/handlers/library.ts')],
  markups: [() => import('../methods/cohorts/rating-handlers.ts')],
  networkReferences: [() => import('../methods/networks/handlers.ts')],
  pages: [() => import('../frame/handlers/pages.ts')],
  rating: [() => import('../methods/cohorts/rating-handlers.ts')],
  references: [() => import('../methods/alpha/reference-handlers.ts')],
  report: [() => import('../frame/handlers/report.ts')],
  runs: [() => import('../frame/handlers/runs.ts')],
  scanner: [() => import('../methods/scanner/handlers.ts')],
  session: [() => import('../frame/handlers/session.ts')],
  settings: [() => import('../frame/handlers/session.ts')],
  source: [() => import('../methods/source/handlers.ts')],
  sourceHead: [() => import('../methods/source/handlers.ts')],
  studies: [() => import('../frame/handlers/studies.ts'), () => import('../frame/handlers/work-list.ts')],
  templates: [() => import('../methods/spikes/handlers.ts')],
};

const loaded = new Map<string, Handler>();

/** Loads the topic's modules, in their order, until one has the route. */
export async function handlerOf(name: string): Promise<Handler> {
  const [topic] = name.split('.');
  for (const load of Object.hasOwn(TOPICS, topic) ? TOPICS[topic] : []) {
    if (loaded.has(name)) break;
    for (const handler of (await load()).default) loaded.set(handler.endpoint.name, handler);
  }
  const handler = loaded.get(name);
  if (!handler) throw new Error(`There is no call named ${name}.`);
  return handler;
}
