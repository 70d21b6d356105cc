import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChevronDown, Shapes } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import classMeans from '../../../core/spikes/class-means.analysis.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import sort, { FEWEST_TO_SORT, type SortResult } from '../../../core/spikes/sort.analysis.ts';
import { HOTTEST, TEMPERATURE_STEP } from '../../../core/spikes/sorting/superparamagnetic.ts';
import type { Template } from '../../../core/spikes/template.ts';
import { sortable, type SpikeClass } from '../../../shared/spikes/classes.ts';
import { temperatureFigure } from '../../../shared/spikes/figures/temperature.ts';
import { counted } from '../../../shared/format.ts';
import { inputFingerprint } from '../../../shared/study.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { compute, useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { Slider } from '../../ui/fields.tsx';
import { Banner, EmptyState, Warnings } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { ClassCard } from './class-card.tsx';
import styles from './spikes.module.css';
import { useClasses } from './use-classes.ts';

const MOST_CARDS = 24;
const MOST_LABELS_OFFERED = 30;

/** Each class's mean by label. The old ones stay on show while new ones are worked out. */
function useMeans(classes: readonly SpikeClass[]): {
  means?: Map<string, Template | null>;
  problem?: string;
} {
  const { recording } = useCurrent();
  const input = { classes: classes.map(({ events, kept }) => sortable(kept.length > 0 ? kept : events)) };
  const labels = classes.map(({ label }) => label);
  const { data, error } = useQuery({
    queryKey: ['class-means', recording.id, inputFingerprint(recording), labels, input],
    queryFn: async () => {
      const means = await compute(classMeans, { recordingId: recording.id, input });
      return new Map(labels.map((label, index) => [label, means[index]]));
    },
    enabled: classes.length > 0,
    placeholderData: keepPreviousData,
  });
  return { means: data, problem: error?.message };
}

function Temperature(props: {
  result: SortResult;
  disabled: boolean;
  onChoose(temperature: number): void;
}): ReactElement {
  const { result, disabled, onChoose } = props;
  const [temperature, setTemperature] = useState(result.temperature);
  return (
    <FigureCard
      title="Coarser or finer classes"
      caption={`Sorted on ${result.channels.join(', ')}. The higher the clustering’s temperature, the finer the classes. Choosing one keeps its groups above the dashed size, unchecked; Sort returns to the automatic classes.`}
      draw={(palette, width = 680) => temperatureFigure(result, temperature, palette, width)}
    >
      <div className={styles.controls}>
        <Slider
          label="Temperature"
          layout="inline"
          min={0}
          max={HOTTEST}
          step={TEMPERATURE_STEP}
          value={temperature}
          text={temperature.toFixed(2)}
          onChange={setTemperature}
        />
        <Button disabled={disabled} onClick={() => onChoose(temperature)}>
          Sort at this temperature
        </Button>
      </div>
    </FigureCard>
  );
}

export function ClassesPanel({ showDetection }: { showDetection(): void }): ReactElement {
  const state = useAnalysis(sort);
  const { classes, labels, setIsClass } = useClasses();
  const shown = classes.slice(0, MOST_CARDS);
  const { means, problem } = useMeans(shown);
  const toSort = sortable(classes.flatMap(({ kept }) => kept));
  const isTooFew = toSort.length < FEWEST_TO_SORT;
  const sortAll = (temperature?: number): Promise<unknown> =>
    state.start({ events: toSort }, temperature === undefined ? {} : { temperature });

  return (
    <>
      <AnalysisBar
        state={state}
        action={isTooFew ? 'Sort' : `Sort ${counted(toSort.length, 'event')}`}
        description={
          isTooFew
            ? `Sorting takes ${FEWEST_TO_SORT} or more marked or proposed discharges.`
            : 'Groups discharges by waveform and field, and labels each with its class.'
        }
        disabled={isTooFew}
        omit={['temperature']}
        onRun={() => void sortAll()}
      >
        {labels.length > 0 && (
          <Menu align="end" trigger={<Button icon={ChevronDown}>Labels</Button>}>
            {labels.slice(0, MOST_LABELS_OFFERED).map(({ label, isClass }) => (
              <MenuItem key={label} checked={isClass} onSelect={() => setIsClass(label, !isClass)}>
                {classNameOf(label)}
              </MenuItem>
            ))}
          </Menu>
        )}
      </AnalysisBar>
      <Warnings warnings={[...(state.run?.result.warnings ?? []), ...(problem ? [problem] : [])]} />
      {classes.length === 0 && (
        <EmptyState
          icon={Shapes}
          title="No discharges to sort yet"
          actions={<Button onClick={showDetection}>Find discharges</Button>}
        >
          Mark or find spikes first. If yours have another label, tick it under Labels.
        </EmptyState>
      )}
      {shown.map((spikeClass) => (
        <ClassCard key={spikeClass.label} spikeClass={spikeClass} mean={means?.get(spikeClass.label)} />
      ))}
      {classes.length > shown.length && (
        <Banner>
          Only the {MOST_CARDS} largest of {classes.length} classes are shown.
        </Banner>
      )}
      {state.run && (
        <Temperature
          key={state.run.id}
          result={state.run.result}
          disabled={isTooFew || Boolean(state.job)}
          onChoose={(temperature) => void sortAll(temperature)}
        />
      )}
    </>
  );
}
