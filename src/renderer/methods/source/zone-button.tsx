import { Check, Target } from 'lucide-react';
import type { ReactElement } from 'react';
import { fmriApi } from '../../../shared/fmri/api.ts';
import { withZone } from '../../../shared/fmri/findings.ts';
import { zoneOfSource } from '../../../shared/source/zone.ts';
import { useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { notify } from '../../ui/toast.tsx';
import { useFmriReading } from '../fmri/use-maps.ts';
import type { SourceState } from './use-source.ts';

/** Makes a class's source its whole irritative zone. Only a study with a BOLD run has any use for one. */
export function ZoneButton({ state: { found, isOutdated } }: { state: SourceState }): ReactElement | null {
  const overview = useApi(fmriApi.overview, { studyId: useCurrent().study.id }).data;
  const [reading, read] = useFmriReading();
  if (!found?.outcome.source || !overview || overview.runs.length === 0) return null;
  const { label } = found.outcome;
  const part = zoneOfSource(found.outcome.source, found.result);
  const before = reading.zone.filter(({ kind }) => kind === label);
  const isZone = before.some(
    ({ name, source }) => name === part.name && JSON.stringify(source) === JSON.stringify(part.source),
  );
  const use = (): void => {
    read(withZone(reading, label, [part], overview.mappedKinds.includes(label)));
    if (before.length > 0)
      notify('The source has replaced the zone.', { label: 'Undo', run: () => read(reading) });
  };
  return (
    <Button icon={isZone ? Check : Target} disabled={isZone || isOutdated} onClick={use}>
      {isZone ? 'Is the irritative zone' : 'Use as irritative zone'}
    </Button>
  );
}
