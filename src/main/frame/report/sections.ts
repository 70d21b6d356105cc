import type { ReportSection } from './section.ts';
import artefacts from './sections/artefacts.ts';
import background from './sections/background.ts';
import bursts from './sections/bursts.ts';
import events from './sections/events.ts';
import fmri from './sections/fmri.ts';
import gpfa from './sections/gpfa.ts';
import networks from './sections/networks.ts';
import patterns from './sections/patterns.ts';
import scanner from './sections/scanner.ts';
import slowing from './sections/slowing.ts';
import source from './sections/source.ts';
import spikes from './sections/spikes.ts';
import spindles from './sections/spindles.ts';

/** In the order of their pages. Drafts and `--with` know them by these names. */
export const SECTIONS: Record<string, ReportSection> = {
  events,
  patterns,
  source,
  fmri,
  gpfa,
  slowing,
  spindles,
  background,
  spikes,
  bursts,
  networks,
  artefacts,
  scanner,
};
