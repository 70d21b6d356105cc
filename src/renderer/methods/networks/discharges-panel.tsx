import { Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import type { EegEvent } from '../../../core/eeg/events.ts';
import { stateOf } from '../../../core/eeg/states.ts';
import { EPOCH_KINDS } from '../../../core/networks/discharges.ts';
import dischargesAnalysis, {
  type DischargeNetworks,
} from '../../../core/networks/network-discharges.analysis.ts';
import { classNameOf, namesDischarge } from '../../../core/spikes/labels.ts';
import { fitsOnHead, linkHeads } from '../../../shared/networks/figures/link-head.ts';
import { formatNumber, formatPercent } from '../../../shared/format.ts';
import {
  COMPARISON_HEADS,
  COMPARISON_NOTE,
  comparisonCells,
  KIND_TITLES,
  meanLinkSentence,
  titledNetworks,
} from '../../../shared/networks/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useCurrent } from '../../state/current.ts';
import { goTo } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox, type Choice, Select } from '../../ui/fields.tsx';
import { Card, EmptyState, Stats, Warnings } from '../../ui/layout.tsx';
import { MatrixCard, TextTable } from './parts.tsx';
import { useMarks } from './use-marks.ts';

const MOST_LABELS = 40;

/** Every label that names a discharge together, then each label but the states alone, the commonest first. */
function labelChoices(events: readonly EegEvent[]): Choice<string | undefined>[] {
  const groups = [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => !stateOf(label))
    .sort((a, b) => b[1].length - a[1].length);
  return [
    {
      value: undefined,
      label: `All discharges (${events.filter(({ label }) => namesDischarge(label)).length})`,
    },
    ...groups
      .slice(0, MOST_LABELS)
      .map(([value, group]) => ({ value, label: `${classNameOf(value)} (${group.length})` })),
  ];
}

export function DischargesPanel(): ReactElement {
  const state = useAnalysis(dischargesAnalysis);
  const { confirmed, withProposed } = useMarks();
  const [takesProposed, setTakesProposed] = useSetting(
    useCurrent().recording.id,
    'networks.unreviewed',
    false,
  );
  const candidates = takesProposed ? withProposed : confirmed;
  const choices = labelChoices(candidates);
  const label = choices.find(({ value }) => value === state.settings.label)?.value;
  const run = (): void => {
    const isDischarge = (event: EegEvent): boolean => event.label === label || namesDischarge(event.label);
    const unreviewed = candidates.filter(isDischarge).length - confirmed.filter(isDischarge).length;
    void state.start(
      { events: confirmed, discharges: candidates.filter(isDischarge), unreviewed },
      { label },
    );
  };
  return (
    <>
      <AnalysisBar
        state={state}
        action="Compare networks"
        description="Do discharges change the cross-correlation network?"
        omit={['label']}
        onRun={run}
      >
        {withProposed.length > confirmed.length && (
          <Checkbox label="Include proposed" value={takesProposed} onChange={setTakesProposed} />
        )}
        <Select
          label="Discharges"
          layout="bare"
          value={label}
          choices={choices}
          onChange={(chosen) => state.setSettings({ ...state.settings, label: chosen })}
        />
      </AnalysisBar>
      {state.run ? (
        <ThreeNetworks result={state.run.result} />
      ) : (
        <EmptyState
          icon={Zap}
          title="Networks have not been compared"
          actions={<Button onClick={() => goTo('spikes')}>Find spikes</Button>}
        >
          Compares the network of epochs centred on a discharge with that of all epochs and of epochs free of
          any. It needs 10 or more marked discharges, and is stable from about 100.
        </EmptyState>
      )}
    </>
  );
}

function ThreeNetworks({ result }: { result: DischargeNetworks }): ReactElement {
  const { networks, comparisons, ratio, electrode, burden } = result;
  const titled = titledNetworks(result);
  const stats = [
    { label: 'Spike-to-background ratio', value: formatNumber(ratio, 2), note: `at ${electrode}` },
    { label: 'Burden', value: formatPercent(burden, 1), note: 'of epochs' },
    ...EPOCH_KINDS.map((kind) => ({
      label: `Mean link: ${KIND_TITLES[kind].toLowerCase()}`,
      value: formatPercent(networks[kind].meanLink, 1),
    })),
  ];
  return (
    <>
      <Warnings warnings={result.warnings} />
      <Card caption={meanLinkSentence(result)}>
        <Stats stats={stats} />
      </Card>
      {fitsOnHead(networks.all) && (
        <FigureCard
          title="Strongest 10% of links, with and without discharges"
          draw={(palette, width) => linkHeads(titled, palette, width)}
        />
      )}
      <Card title="Structure and strength" caption={COMPARISON_NOTE}>
        <TextTable label="Comparisons" heads={COMPARISON_HEADS} rows={comparisons.map(comparisonCells)} />
      </Card>
      {titled.map((network) => (
        <MatrixCard key={network.title} title={network.title} span={4} network={network} among={titled} />
      ))}
    </>
  );
}
