import { FlaskConical } from 'lucide-react';
import type { ReactElement } from 'react';
import controlAnalysis, { type NetworkControl } from '../../../core/networks/network-control.analysis.ts';
import { namesDischarge } from '../../../core/spikes/labels.ts';
import { controlFigure } from '../../../shared/networks/figures/control.ts';
import { CONTROL_HEADS, controlCaption, controlRows } from '../../../shared/networks/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Card, EmptyState, Warnings } from '../../ui/layout.tsx';
import { TextTable } from './parts.tsx';
import { useMarks } from './use-marks.ts';

export function ControlPanel(): ReactElement {
  const state = useAnalysis(controlAnalysis);
  const { confirmed, withProposed } = useMarks();
  const run = (): void =>
    void state.start({
      events: confirmed,
      discharges: withProposed.filter(({ label }) => namesDischarge(label)),
    });
  return (
    <>
      <AnalysisBar
        state={state}
        action="Run the control"
        description="How much would the mere waveform of discharges change this network?"
        onRun={run}
      />
      {state.run ? (
        <Sweeps control={state.run.result} />
      ) : (
        <EmptyState icon={FlaskConical} title="The control has not been run">
          Adds simulated discharges of growing size and number to a copy of the discharge-free EEG, and
          measures the network again each time. A real change should exceed what they cause. The recording is
          not altered.
        </EmptyState>
      )}
    </>
  );
}

function Sweeps({ control }: { control: NetworkControl }): ReactElement {
  return (
    <>
      <Warnings warnings={control.warnings} />
      <FigureCard
        title="Simulated discharges: amplitude"
        caption={controlCaption(control, 'ratio')}
        draw={(palette) => controlFigure(control, 'ratio', palette)}
      />
      <FigureCard
        title="Simulated discharges: burden"
        caption={controlCaption(control, 'burden')}
        draw={(palette) => controlFigure(control, 'burden', palette)}
      />
      <Card title="Every level">
        <TextTable label="Levels of the control" heads={CONTROL_HEADS} rows={controlRows(control)} />
      </Card>
    </>
  );
}
