/** A class's source as its irritative zone. */
import type { ClassSource } from '../../core/source/locate.ts';
import type { ClassOutcome, SourceResult } from '../../core/source/source.analysis.ts';
import { type Point, transform } from '../../core/space/affine.ts';
import type { ZonePart } from '../fmri/model.ts';
import { shownFit, sourceSiteText } from './wording.ts';

export function sourceInT1(source: ClassSource, { toT1 }: SourceResult): Point | null {
  return toT1 && transform(toT1, shownFit(source).positionMm);
}

/** Its region of uncertainty where it is a point in a T1, and otherwise its lobe. */
export function zoneOfSource(source: ClassSource, result: SourceResult): ZonePart {
  const fit = shownFit(source);
  const t1Mm = sourceInT1(source, result);
  const part = {
    name: `EEG source, ${sourceSiteText(fit)}`,
    placedBy: 'source',
    source: { electrodes: result.names.length, t1Mm },
  } as const;
  return t1Mm && source.claim === 'point'
    ? { ...part, spheres: [{ centreMm: t1Mm, radiusMm: Math.round(fit.uncertaintyMm) }] }
    : { ...part, spheres: [], lobe: { side: fit.side, lobe: fit.lobe } };
}

/** Whether a class still has the events that its source was fitted to. */
export function hasSameEvents({ onsets }: ClassOutcome, events: readonly { onset: number }[]): boolean {
  const fitted = new Set(onsets);
  return events.length === onsets.length && events.every(({ onset }) => fitted.has(onset));
}
