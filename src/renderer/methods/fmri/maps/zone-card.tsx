import { Crosshair, Upload, X } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  type Concordance,
  CONCORDANCE_CLASSES,
  ZONE_MARGIN_MM,
} from '../../../../core/fmri/maps/concordance.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { fmriApi } from '../../../../shared/fmri/api.ts';
import type { Reading } from '../../../../shared/fmri/model.ts';
import { positionText } from '../../../../shared/fmri/wording.ts';
import { chooseFiles, fileNameOf } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { NumberField } from '../../../ui/fields.tsx';
import { Card } from '../../../ui/layout.tsx';
import styles from '../fmri.module.css';
import { IMAGE_EXTENSIONS } from '../setup/image-buttons.tsx';
import { useReading } from '../use-maps.ts';

const FIRST_RADIUS_MM = 15;

export function ZoneCard({
  modelId,
  concordance,
  atMm,
  onPick,
}: {
  modelId: string;
  concordance: Concordance | null;
  atMm: Point;
  onPick(mm: Point): void;
}): ReactElement {
  const studyId = useCurrent().study.id;
  const [{ zone }, read] = useReading();
  // Rulings were made about the zone as it was.
  const setZone = (changed: Reading['zone']): void => read({ zone: changed, rulings: {} });
  const addSphere = (): void =>
    setZone([
      ...zone,
      { name: `At ${positionText(atMm)}`, spheres: [{ centreMm: atMm, radiusMm: FIRST_RADIUS_MM }] },
    ]);
  const addMask = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: 'Add a mask of the irritative zone',
      mode: 'file',
      extensions: IMAGE_EXTENSIONS,
    });
    if (path)
      setZone([
        ...zone,
        { name: fileNameOf(path), spheres: await call(fmriApi.readZone, { studyId, id: modelId, path }) },
      ]);
  };
  const caption = concordance
    ? `A cluster counts as in the zone (green) when its peak is within ${ZONE_MARGIN_MM} mm of it. Untick one that lies in another lobe.`
    : 'Place the zone where the EEG and the other findings put it, not where the map does, to get the concordance class.';
  return (
    <Card title="Irritative zone" caption={caption}>
      {concordance && (
        <p className={styles.verdict} role="status" aria-label="Concordance">
          <b>{concordance.class}</b> {CONCORDANCE_CLASSES[concordance.class]}.
        </p>
      )}
      {zone.map((part, index) => (
        <div key={index} className="row">
          <Button
            variant="quiet"
            className="truncate"
            onClick={() => onPick(part.spheres[part.spheres.length >> 1].centreMm)}
          >
            {part.name}
          </Button>
          <span className="grow" />
          {part.spheres.length === 1 && (
            <NumberField
              label="Radius (mm)"
              layout="inline"
              min={1}
              max={80}
              value={part.spheres[0].radiusMm}
              onChange={(radiusMm) =>
                setZone(zone.with(index, { ...part, spheres: [{ ...part.spheres[0], radiusMm }] }))
              }
            />
          )}
          <IconButton
            icon={X}
            label={`Remove from the zone: ${part.name}`}
            onClick={() => setZone(zone.toSpliced(index, 1))}
          />
        </div>
      ))}
      <div className="row wrap">
        <Button icon={Crosshair} onClick={addSphere}>
          Add a sphere at the crosshair
        </Button>
        <Button icon={Upload} onClick={() => void addMask()}>
          Add a mask…
        </Button>
      </div>
    </Card>
  );
}
