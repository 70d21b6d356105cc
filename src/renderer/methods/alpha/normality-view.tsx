import type { ReactElement } from 'react';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { FEATURE_SET_TITLES, FEATURE_SETS } from '../../../core/alpha/features.ts';
import { ageShortfall, type Normality, positionText } from '../../../core/alpha/normality.ts';
import { dominantText, indexText, probabilityText, scoreNotes } from '../../../shared/alpha/wording.ts';
import { distanceFigure } from '../../../shared/alpha/figures/distance.ts';
import {
  CAPTIONS,
  indexFigure,
  positionFigure,
  referenceSpectraFigure,
} from '../../../shared/alpha/figures/normality.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Button } from '../../ui/button.tsx';
import { Card, Stats } from '../../ui/layout.tsx';
import { WindowsCard } from './windows-card.tsx';

export function NormalityView(props: {
  result: AlphaResult;
  /** As it stands now, which a date of birth corrected since the run may have changed. */
  ageYears: number | null;
  onForce(): void;
}): ReactElement {
  const { result, ageYears, onForce } = props;
  const { normality, profile } = result;
  const shortfall = normality ? ageShortfall(normality.reference, ageYears) : result.shortfall;
  if (!normality || !profile || shortfall) {
    const isUnseen = result.eyes.source === 'unseen';
    return (
      <>
        <Card
          title="No alpha score is given"
          actions={isUnseen && <Button onClick={onForce}>Take all as eyes closed</Button>}
        >
          <p>{shortfall}</p>
          <p className="hint">
            {isUnseen
              ? 'If the patient was awake with closed eyes, mark those stretches in Review and measure again.'
              : `Posterior rhythm: ${dominantText(result.measures)}.`}{' '}
            Spectra and components are shown for what there is.
          </p>
        </Card>
        <WindowsCard result={{ ...result, normality: null }} />
      </>
    );
  }
  const index = indexText(result);
  const distances = normality.features.map(({ wasserstein }) => wasserstein);
  return (
    <>
      <Scores normality={normality} rhythm={dominantText(result.measures)} notes={scoreNotes(result)} />
      <FigureCard
        title="Position in the reference"
        span={7}
        caption={CAPTIONS.position}
        draw={(palette, width) => positionFigure(normality, palette, width)}
      />
      <FigureCard
        title="Distance from the reference"
        span={5}
        caption={CAPTIONS.distance}
        draw={(palette, width) => distanceFigure(distances, normality.reference, palette, width)}
      />
      <FigureCard
        title="Spectra over the reference's range"
        caption={CAPTIONS.spectra}
        draw={(palette, width) => referenceSpectraFigure(profile, normality, palette, width)}
      />
      {index && (
        <FigureCard
          title="Left against right"
          caption={index}
          draw={(palette, width) => indexFigure(normality.index!, palette, width)}
        />
      )}
      <WindowsCard result={result} />
    </>
  );
}

function Scores({
  normality: { scores, reference },
  rhythm,
  notes,
}: {
  normality: Normality;
  rhythm: string;
  notes: string;
}): ReactElement {
  const stats = FEATURE_SETS.map((set) => ({
    label: FEATURE_SET_TITLES[set],
    value: probabilityText(scores[set].probability),
    note: positionText(scores[set], reference.subjects),
  }));
  return (
    <Card
      title="Probability of normality"
      caption={notes}
      actions={<span className="hint">Posterior rhythm: {rhythm}</span>}
    >
      <Stats stats={stats} />
    </Card>
  );
}
