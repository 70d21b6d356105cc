import { Crosshair, Upload } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { CONCORDANCE_CLASSES, FIRST_RADIUS_MM } from '../../../../core/fmri/maps/concordance.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { fmriApi } from '../../../../shared/fmri/api.ts';
import { setTitle } from '../../../../shared/fmri/event-sets.ts';
import { readCondition } from '../../../../shared/fmri/findings.ts';
import { positionText, ZONE_RULE } from '../../../../shared/fmri/wording.ts';
import { chooseFiles, fileNameOf } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button } from '../../../ui/button.tsx';
import { Card } from '../../../ui/layout.tsx';
import styles from '../fmri.module.css';
import { IMAGE_EXTENSIONS } from '../setup/image-buttons.tsx';
import { type ShownMap, useFmriReading } from '../use-maps.ts';
import { AddLobe, useZoneEditor, ZoneParts } from '../zone-parts.tsx';

interface ZoneCardProps {
  shown: ShownMap;
  atMm: Point;
  onPick(mm: Point): void;
}

const AFTER_THE_MAP =
  'Place it where the EEG and the other findings put it, not where the map does. The report will say that it was placed after the map was seen.';

export function ZoneCard(props: ZoneCardProps): ReactElement {
  if (props.shown.map.tested.length === 1) return <KindZoneCard {...props} />;
  return (
    <Card title="Irritative zone" span={4}>
      <p className="hint">Each kind of discharge has its own zone and class. Choose one under Map.</p>
    </Card>
  );
}

function KindZoneCard({ shown: { id, map, model }, atMm, onPick }: ZoneCardProps): ReactElement {
  const studyId = useCurrent().study.id;
  const [reading] = useFmriReading();
  const editor = useZoneEditor(map.kind, true);
  const finding = useMemo(
    () => readCondition(map.condition, model, reading),
    [map.condition, model, reading],
  );
  const addSphere = (): void =>
    editor.add({
      name: `At ${positionText(atMm)}`,
      placedBy: 'sphere',
      spheres: [{ centreMm: atMm, radiusMm: FIRST_RADIUS_MM }],
    });
  const addMask = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: 'Add a mask of the irritative zone',
      mode: 'file',
      extensions: IMAGE_EXTENSIONS,
    });
    if (!path) return;
    editor.add({
      name: fileNameOf(path),
      placedBy: 'mask',
      spheres: await call(fmriApi.readZone, { studyId, id, path }),
    });
  };
  const isAfterMap = map.zone.some((part) => part.isAfterMap !== false);
  const caption = finding.class
    ? `Placed ${isAfterMap ? 'after' : 'before'} the map was seen. ${ZONE_RULE} The class is that of the increases and decreases together.`
    : AFTER_THE_MAP;
  return (
    <Card title={`Irritative zone of ${setTitle(map.kind)}`} span={4} caption={caption}>
      {finding.class && (
        <p className={styles.verdict} role="status" aria-label="Concordance">
          <b>{finding.class}</b>{' '}
          <span>
            {CONCORDANCE_CLASSES[finding.class]}. Increases {finding.increases.concordance!.class}, decreases{' '}
            {finding.decreases.concordance!.class}.
          </span>
        </p>
      )}
      <ZoneParts editor={editor} onPick={onPick} />
      <div className="row wrap">
        <AddLobe editor={editor} />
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
