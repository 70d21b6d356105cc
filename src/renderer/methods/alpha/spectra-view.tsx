import { type ReactElement, useState } from 'react';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { backgroundFacts } from '../../../shared/alpha/wording.ts';
import {
  asymmetryFigure,
  bandPowerFigure,
  type Region,
  REGIONS,
  regionSpectraFigure,
} from '../../../shared/alpha/figures/measures.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { Card, Facts } from '../../ui/layout.tsx';

const REGION_CHOICES = (Object.keys(REGIONS) as Region[]).map((value) => ({ value, label: value }));
const POWER_CHOICES = [
  { value: false, label: 'Amplitude' },
  { value: true, label: 'Share of power' },
];

export function SpectraView({ result }: { result: AlphaResult }): ReactElement {
  const { measures } = result;
  const [region, setRegion] = useState<Region>('Posterior');
  const [relative, setRelative] = useState(false);
  return (
    <>
      <Card title="Measures" span={5}>
        <Facts facts={backgroundFacts(result)} />
      </Card>
      <FigureCard
        title="Bands over the head"
        span={7}
        caption={
          relative
            ? "Each band's share of 1–30 Hz power, against the average reference."
            : 'Against the average reference.'
        }
        actions={
          <Segmented label="Band measure" value={relative} choices={POWER_CHOICES} onChange={setRelative} />
        }
        draw={(palette, width) => bandPowerFigure(measures, relative, palette, width)}
      />
      <FigureCard
        title={`${region} spectra`}
        span={7}
        caption="The mean of the windows used, against the average reference."
        actions={<Segmented label="Region" value={region} choices={REGION_CHOICES} onChange={setRegion} />}
        draw={(palette, width) => regionSpectraFigure(measures, region, palette, width)}
      />
      <FigureCard
        title="Left-right asymmetry"
        span={5}
        caption="The difference in amplitude as a share of the larger side. One pair can differ by half in a healthy person, so look for neighbours that agree."
        draw={(palette, width) => asymmetryFigure(measures, palette, width)}
      />
    </>
  );
}
