import type { ClassSource, FittedMoment } from '../../core/source/locate.ts';
import type { ClassOutcome, SourceResult } from '../../core/source/source.analysis.ts';
import { distance } from '../../core/space/affine.ts';
import { positionText } from '../fmri/wording.ts';
import { capitalised, counted, formatNumber } from '../format.ts';

export const SOURCE_LIMITS =
  'One dipole in a spherical head marks the middle of a wide patch of cortex, and lies deeper than it. The method has not been checked against intracranial recordings or surgery.';

const MOMENT_TITLES = { rise: 'On the rise', peak: 'At the peak' } as const;

const POSITIONS: Record<SourceResult['origin'], string> = {
  standard: 'at standard positions',
  recording: "at the positions in the recording's file",
  digitised: 'at digitised positions',
};

export function shownFit(source: ClassSource): FittedMoment {
  return source[source.moment];
}

/** “left temporal”. */
export function sourceSiteText({ side, lobe }: FittedMoment): string {
  return `${side} ${lobe}`;
}

function goodnessText({ goodness }: FittedMoment): string {
  return `${Math.floor(100 * goodness)}%`;
}

/** “left temporal, near the frontal lobe”. */
export function sourcePlaceText(fit: FittedMoment): string {
  return (
    sourceSiteText(fit) +
    (fit.neighbours.length > 0 ? `, near the ${fit.neighbours.join(' and the ')} lobe` : '')
  );
}

export function headlineOf({ source, reason }: ClassOutcome): string {
  return source ? `Source: ${sourcePlaceText(shownFit(source))}.` : `No source, because ${reason}.`;
}

function electrodesText({ names, origin, toT1 }: SourceResult): string {
  return `${counted(names.length, 'electrode')} ${POSITIONS[origin]}${toT1 ? " on the patient's scalp" : ''}`;
}

/** Said only when the two fits lie further apart than resampling explains. */
function spreadText({ rise, peak, moment }: ClassSource): string[] {
  if (moment === 'peak') return ['It was fitted at the peak, as the rise is too faint.'];
  const apartMm = distance(rise.positionMm, peak.positionMm);
  return apartMm > Math.hypot(rise.uncertaintyMm, peak.resamplingMm)
    ? [
        `By the peak it has moved about ${formatNumber(5 * Math.round(apartMm / 5))} mm, to ${sourceSiteText(peak)}.`,
      ]
    : [];
}

/** How far to trust it. */
export function qualifyingSentences(
  { averaged }: ClassOutcome,
  source: ClassSource,
  result: SourceResult,
): string[] {
  const fit = shownFit(source);
  return [
    `${capitalised(electrodesText(result))}, ${counted(averaged, 'event')}; one dipole explains ${goodnessText(fit)} of the field.`,
    source.claim === 'point'
      ? `It lies within about ${formatNumber(fit.uncertaintyMm, 0)} mm of ${positionText(fit.positionMm)} (mm to the right, ahead and up from between the ears).`
      : 'That gives a side and a lobe, and no point.',
    ...spreadText(source),
  ];
}

export const MOMENT_COLUMNS = ['Fitted', 'Time (ms)', 'Where', 'Explains', 'Resampling (mm)'];

export function momentRows(source: ClassSource): string[][] {
  return (['rise', 'peak'] as const).map((moment) => {
    const fit = source[moment];
    return [
      MOMENT_TITLES[moment],
      formatNumber(1000 * fit.seconds, 0),
      capitalised(sourceSiteText(fit)),
      goodnessText(fit),
      formatNumber(fit.resamplingMm, 0),
    ];
  });
}

export function schematicCaption({ claim }: ClassSource): string {
  const region =
    claim === 'point'
      ? 'The circle is its region of uncertainty.'
      : 'The shading is its lobe, and the circle its region of uncertainty.';
  return `${region} Small dots are fits to the events resampled, and the line runs towards the negative pole.`;
}
