import { setTitle } from '../../../shared/fmri/event-sets.ts';
import { capitalised } from '../../../shared/format.ts';
import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SidedLobe } from '../../../core/anatomy/anatomy.ts';
import type { Point } from '../../../core/space/affine.ts';
import { withZone } from '../../../shared/fmri/findings.ts';
import type { ZonePart } from '../../../shared/fmri/model.ts';
import { lobeText } from '../../../shared/fmri/wording.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { NumberField, Select } from '../../ui/fields.tsx';
import { useFmriReading } from './use-maps.ts';

const LOBE_CHOICES = (
  ['temporal', 'frontal', 'parietal', 'occipital', 'insula', 'cingulate'] as const
).flatMap((lobe) =>
  (['left', 'right'] as const).map((side) => ({
    value: { side, lobe },
    label: capitalised(lobeText({ side, lobe })),
  })),
);

export interface ZoneEditor {
  kind: string;
  parts: ZonePart[];
  add(part: ZonePart): void;
  /** Without a new one, it is removed. */
  replace(part: ZonePart, by?: ZonePart): void;
}

export function useZoneEditor(kind: string, isAfterMap: boolean): ZoneEditor {
  const [reading, read] = useFmriReading();
  const own = reading.zone.filter((part) => part.kind === kind);
  const swapped = (parts: ZonePart[], part: ZonePart, by?: ZonePart): ZonePart[] =>
    parts.flatMap((each) => (each === part ? (by ?? []) : each));
  return {
    kind,
    parts: reading.zone.filter((part) => part.kind === kind || part.kind === undefined),
    add: (part) => read(withZone(reading, kind, [...own, part], isAfterMap)),
    replace: (part, by) =>
      read(
        part.kind === undefined
          ? { zone: swapped(reading.zone, part, by), rulings: {} }
          : withZone(reading, kind, swapped(own, part, by), isAfterMap),
      ),
  };
}

export function AddLobe({ editor: { kind, parts, add } }: { editor: ZoneEditor }): ReactElement {
  const free = LOBE_CHOICES.filter(({ label }) => !parts.some(({ name }) => name === label));
  return (
    <Select<SidedLobe | null>
      label={`Add a lobe to the zone of ${setTitle(kind)}`}
      layout="bare"
      value={null}
      choices={[{ value: null, label: 'Add a lobe…' }, ...free]}
      onChange={(lobe) =>
        lobe && add({ name: capitalised(lobeText(lobe)), placedBy: 'lobe', lobe, spheres: [] })
      }
    />
  );
}

export function ZoneParts({
  editor: { parts, replace },
  onPick,
}: {
  editor: ZoneEditor;
  onPick?(mm: Point): void;
}): ReactElement[] {
  return parts.map((part, index) => {
    const { spheres } = part;
    const name = part.kind === undefined ? `${part.name} (all kinds)` : part.name;
    return (
      <div key={index} className="row">
        {onPick && spheres.length > 0 && !part.source ? (
          <Button
            variant="quiet"
            className="truncate"
            onClick={() => onPick(spheres[spheres.length >> 1].centreMm)}
          >
            {name}
          </Button>
        ) : (
          <span className="truncate">{name}</span>
        )}
        <span className="grow" />
        {spheres.length === 1 && (
          <NumberField
            label="Radius (mm)"
            layout="inline"
            min={1}
            max={80}
            value={spheres[0].radiusMm}
            onChange={(radiusMm) => replace(part, { ...part, spheres: [{ ...spheres[0], radiusMm }] })}
          />
        )}
        <IconButton icon={X} label={`Remove from the zone: ${name}`} onClick={() => replace(part)} />
      </div>
    );
  });
}
