import type { ReactElement } from 'react';
import { kindOfSet, setTitle } from '../../../../shared/fmri/event-sets.ts';
import { Card } from '../../../ui/layout.tsx';
import { AddLobe, useZoneEditor, ZoneParts } from '../zone-parts.tsx';

/** Lets the reader commit to each kind's zone before any map can sway them. */
export function ZonesCard({ sets, mappedKinds }: { sets: string[]; mappedKinds: string[] }): ReactElement {
  return (
    <Card
      title="Irritative zones"
      caption="Say where the EEG and the other findings put each kind of discharge, before you make its map, or take its source from Spikes, under Classes. The report says which came first."
    >
      {[...new Set(sets.map(kindOfSet))].map((kind) => (
        <KindZone key={kind} kind={kind} isAfterMap={mappedKinds.includes(kind)} />
      ))}
    </Card>
  );
}

function KindZone({ kind, isAfterMap }: { kind: string; isAfterMap: boolean }): ReactElement {
  const editor = useZoneEditor(kind, isAfterMap);
  return (
    <div role="group" aria-label={`Zone of ${setTitle(kind)}`}>
      <div className="row">
        <b className="grow truncate">{setTitle(kind)}</b>
        <AddLobe editor={editor} />
      </div>
      <ZoneParts editor={editor} />
    </div>
  );
}
