import type { ReactElement } from 'react';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { FEATURE_SET_TITLES, FEATURE_SETS } from '../../../core/alpha/features.ts';
import { type Normality, positionText } from '../../../core/alpha/normality.ts';
import { referenceLimits } from '../../../core/alpha/reference.ts';
import { dominantText, probabilityText } from '../../../shared/alpha/wording.ts';
import { distanceFigure } from '../../../shared/alpha/figures/distance.ts';
import { CAPTIONS, positionFigure, referenceSpectraFigure } from '../../../shared/alpha/figures/normality.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Banner, Card, Stats } from '../../ui/layout.tsx';
import { WindowsCard } from './windows-card.tsx';

export function NormalityView({ result }: { result: AlphaResult }): ReactElement {
  const { normality, profile } = result;
  if (!normality || !profile) {
    return (
      <>
        <Banner tone="warning">
          No score is given. {result.shortfall} Spectra and components are shown for what there is.
        </Banner>
        <WindowsCard result={result} />
      </>
    );
  }
  const distances = normality.features.map(({ wasserstein }) => wasserstein);
  return (
    <>
      <Scores normality={normality} rhythm={dominantText(result.measures)} />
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
        draw={(palette, width) => distanceFigure(distances, palette, width)}
      />
      <FigureCard
        title="Spectra over the reference's range"
        caption={CAPTIONS.spectra}
        draw={(palette, width) => referenceSpectraFigure(profile, normality, palette, width)}
      />
      <WindowsCard result={result} />
    </>
  );
}

function Scores({
  normality: { scores, reference },
  rhythm,
}: {
  normality: Normality;
  rhythm: string;
}): ReactElement {
  const stats = FEATURE_SETS.map((set) => ({
    label: FEATURE_SET_TITLES[set],
    value: probabilityText(scores[set].probability),
    note: positionText(scores[set], reference.subjects),
  }));
  return (
    <Card
      title="Probability of normality"
      caption={referenceLimits(reference)}
      actions={<span className="hint">Posterior rhythm: {rhythm}</span>}
    >
      <Stats stats={stats} />
    </Card>
  );
}
