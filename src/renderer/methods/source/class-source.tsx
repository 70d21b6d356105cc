import { LocateFixed, Maximize2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { headlineOf } from '../../../shared/source/wording.ts';
import type { SpikeClass } from '../../../shared/spikes/classes.ts';
import { Button } from '../../ui/button.tsx';
import { SourceDialog } from './source-dialog.tsx';
import { useSource } from './use-source.ts';
import { ZoneButton } from './zone-button.tsx';

/** The line on a class's card that says where it arises. */
export function ClassSource({ spikeClass }: { spikeClass: SpikeClass }): ReactElement {
  const state = useSource(spikeClass);
  const [isOpen, setOpen] = useState(false);
  const current = state.isOutdated ? null : state.found;
  const open = (): void => {
    setOpen(true);
    // A T1 that could not be read last time may be back.
    if (!current || (state.t1 !== null && !current.result.toT1)) void state.fit();
  };
  return (
    <div className="row wrap">
      <p className="grow">{current && headlineOf(current.outcome)}</p>
      {current && <ZoneButton state={state} />}
      <Button icon={current ? Maximize2 : LocateFixed} onClick={open}>
        {current ? 'Show source' : state.found ? 'Update source' : 'Find source'}
      </Button>
      {isOpen && <SourceDialog label={spikeClass.label} state={state} onClose={() => setOpen(false)} />}
    </div>
  );
}
