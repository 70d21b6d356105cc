import type { ECElementEvent } from 'echarts';
import { BookmarkPlus } from 'lucide-react';
import { memo, type ReactElement, useDeferredValue } from 'react';
import { matchesAbove, type SpikeResult } from '../../../core/spikes/search.ts';
import type { Template } from '../../../core/spikes/template.ts';
import {
  type Detections,
  electrodesFigure,
  MOST_DOTS,
  rateFigure,
  scoresFigure,
  thresholdFigure,
} from '../../../shared/spikes/figures/detections.ts';
import {
  fieldFigure,
  hasField,
  stackFigure,
  templateFigure,
} from '../../../shared/spikes/figures/waveforms.ts';
import { counted } from '../../../shared/format.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { showMoment } from '../../state/place.ts';
import { useTimeLine } from '../../state/time.ts';
import { IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { DoubtedWaves } from './doubted-waves.tsx';
import { saveTemplate } from './save-template.ts';
import { useTally } from './use-tally.ts';

const HEIGHT = 240;
const WIDTH = 460;

const showPoint = ({ value }: ECElementEvent): void => showMoment((value as number[])[0]);

const TemplateCards = memo(function TemplateCards({
  template,
  label,
}: {
  template: Template;
  label: string;
}) {
  return (
    <>
      <FigureCard
        title="Template"
        span={hasField(template) ? 4 : 7}
        caption={`The mean of ${counted(template.count, 'event')} on every channel.`}
        draw={(palette, width = WIDTH) => templateFigure(template, palette, { width, height: HEIGHT })}
        actions={
          <IconButton
            icon={BookmarkPlus}
            label="Save the template"
            onClick={() => void saveTemplate(template, label)}
          />
        }
      />
      {hasField(template) && (
        <FigureCard
          title="Field at the peak"
          span={3}
          caption="Average reference."
          draw={(palette) => fieldFigure(template, palette, 220)}
        />
      )}
    </>
  );
});

const ThresholdCards = memo(function ThresholdCards({
  result,
  ...found
}: Detections & { result: SpikeResult }) {
  const { search, threshold } = found;
  const header = useTimeLine();
  const above = matchesAbove(search, threshold);
  const tally = useTally(found, result);
  return (
    <>
      {!search.template && above.length > 0 && (
        <FigureCard
          title="Where they are largest"
          span={7}
          draw={(palette, width = WIDTH) => electrodesFigure(above, palette, width)}
        />
      )}
      <FigureCard
        title="Aligned events"
        span={search.template || above.length > 0 ? 5 : 12}
        caption="A sample, each at its largest electrode. Click one to see it in the EEG."
        draw={(palette, width = WIDTH) =>
          stackFigure(search, result.rateHz, threshold, palette, { width, height: HEIGHT })
        }
        onPick={({ seriesIndex = 0 }) => showMoment(search.stack[seriesIndex].onset)}
      />
      <FigureCard
        title="Threshold curve"
        span={4}
        draw={(palette, width = WIDTH) => thresholdFigure(found, palette, width)}
      />
      <FigureCard
        title="Scores over time"
        caption={`${search.matches.length > MOST_DOTS ? 'An even sample. ' : ''}Click a dot to see it in the EEG.`}
        span={8}
        draw={(palette, width = 680) => scoresFigure(found, header, palette, width)}
        onPick={showPoint}
      />
      {tally.perMinute !== null && (
        <FigureCard
          title="Rate over time"
          caption="Marks and all that reach the threshold, in the time searched: without seizures, runs and widespread artefact."
          draw={(palette, width = 680) => rateFigure(tally, header, palette, width)}
          onPick={showPoint}
        />
      )}
      <DoubtedWaves {...found} />
    </>
  );
});

export function SearchFigures({ found, result }: { found: Detections; result: SpikeResult }): ReactElement {
  const { template, label } = found.search;
  // The charts catch up when they can, so that the slider never waits for them.
  const threshold = useDeferredValue(found.threshold);
  if (found.search.matches.length === 0) return <Banner>Nothing was found at any threshold.</Banner>;
  return (
    <>
      {template && <TemplateCards template={template} label={label} />}
      <ThresholdCards {...found} threshold={threshold} result={result} />
    </>
  );
}
