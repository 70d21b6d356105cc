import type { Handler } from '../frame/handlers/handler.ts';
import dicom from '../frame/handlers/dicom.ts';
import events from '../frame/handlers/events.ts';
import exchange from '../frame/handlers/exchange.ts';
import files from '../frame/handlers/files.ts';
import library from '../frame/handlers/library.ts';
import pages from '../frame/handlers/pages.ts';
import report from '../frame/handlers/report.ts';
import runs from '../frame/handlers/runs.ts';
import session from '../frame/handlers/session.ts';
import studies from '../frame/handlers/studies.ts';
import workList from '../frame/handlers/work-list.ts';
import alpha from '../methods/alpha/handlers.ts';
import reference from '../methods/alpha/reference-handlers.ts';
import bursts from '../methods/bursts/handlers.ts';
import followUp from '../methods/cohorts/follow-up-handlers.ts';
import cohorts from '../methods/cohorts/handlers.ts';
import rating from '../methods/cohorts/rating-handlers.ts';
import demo from '../methods/demo/handlers.ts';
import doctor from '../methods/doctor/handlers.ts';
import fmri from '../methods/fmri/handlers.ts';
import networks from '../methods/networks/handlers.ts';
import scanner from '../methods/scanner/handlers.ts';
import source from '../methods/source/handlers.ts';
import spikes from '../methods/spikes/handlers.ts';

const TOPICS: Handler[][] = [
  dicom,
  events,
  exchange,
  files,
  library,
  pages,
  report,
  runs,
  session,
  studies,
  workList,
  alpha,
  reference,
  bursts,
  followUp,
  cohorts,
  rating,
  demo,
  doctor,
  fmri,
  networks,
  scanner,
  source,
  spikes,
];

/** Every route, by its name. */
export const HANDLERS = new Map(TOPICS.flat().map((handler) => [handler.endpoint.name, handler]));
