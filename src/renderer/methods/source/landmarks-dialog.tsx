import { type MouseEvent, type ReactElement, useCallback, useMemo, useState } from 'react';
import type { Landmark } from '../../../core/formats/electrode-files.ts';
import { landmarkProblem } from '../../../core/source/landmarks.ts';
import type { SourceResult } from '../../../core/source/source.analysis.ts';
import { point, type Point, transform } from '../../../core/space/affine.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { positionAt, threePlanes } from '../../../shared/fmri/figures/tiles.ts';
import { orientationText } from '../../../shared/fmri/wording.ts';
import type { HeadImage } from '../../../shared/source/api.ts';
import { anatomyFigure } from '../../../shared/source/figures/on-anatomy.ts';
import { FigureView } from '../../figures/figure-view.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { NumberField, Segmented } from '../../ui/fields.tsx';
import { Banner } from '../../ui/layout.tsx';
import { useFmriReading } from '../fmri/use-maps.ts';
import styles from './source.module.css';
import type { SourceState } from './use-source.ts';

const CHOICES: { value: Landmark; label: string }[] = [
  { value: 'nasion', label: 'Nasion' },
  { value: 'leftEar', label: 'Left ear' },
  { value: 'rightEar', label: 'Right ear' },
];
const AXES = ['Right (mm)', 'Ahead (mm)', 'Up (mm)'];
const RING_MM = 5;

export function LandmarksDialog(props: {
  head: HeadImage;
  result: SourceResult;
  state: SourceState;
  onClose(): void;
}): ReactElement {
  const { head, result, state, onClose } = props;
  const [{ isRadiological }] = useFmriReading();
  const [landmarks, setLandmarks] = useState(state.landmarks ?? head.landmarks);
  const [chosen, setChosen] = useState<Landmark>('nasion');
  const atMm = landmarks[chosen];
  const layout = useMemo(
    () => threePlanes(head.picture.grid, atMm, isRadiological),
    [head, atMm, isRadiological],
  );
  const draw = useCallback<DrawFigure>(
    (_, width) => {
      const electrodesMm = result.placesMm.map((mm) => transform(result.toT1!, mm));
      return anatomyFigure(
        { backdrop: head.picture },
        layout,
        { crosshairMm: atMm, region: { centreMm: atMm, radiusMm: RING_MM }, electrodesMm },
        width,
      );
    },
    [head, layout, atMm, result],
  );
  const move = (mm: Point | null): void => setLandmarks({ ...landmarks, [chosen]: mm ?? atMm });
  const pick = ({ clientX, clientY, currentTarget }: MouseEvent): void => {
    const box = currentTarget.getBoundingClientRect();
    const scale = layout.width / box.width;
    move(positionAt(layout, scale * (clientX - box.left), scale * (clientY - box.top)));
  };
  const problem = landmarkProblem(landmarks);
  const apply = async (): Promise<void> => {
    await state.fit({ landmarks: landmarks === head.landmarks ? null : landmarks });
    onClose();
  };
  return (
    <Dialog
      title="Landmarks"
      size="large"
      onClose={onClose}
      onSubmit={() => !problem && void apply()}
      actions={
        <>
          <Button
            variant="quiet"
            disabled={landmarks === head.landmarks}
            onClick={() => setLandmarks(head.landmarks)}
          >
            Back to those proposed
          </Button>
          <span className="grow" />
          <DialogActions
            action="Fit again"
            disabled={problem !== null || state.isRunning}
            onCancel={onClose}
          />
        </>
      }
    >
      <div className={styles.stack}>
        <div className="row wrap">
          <Segmented label="Landmark" value={chosen} choices={CHOICES} onChange={setChosen} />
          <span className="grow" />
          {AXES.map((label, along) => (
            <NumberField
              key={`${chosen} ${label}`}
              label={label}
              layout="inline"
              value={Math.round(atMm[along])}
              onChange={(mm) => move(point((axis) => (axis === along ? mm : atMm[axis])))}
            />
          ))}
        </div>
        <div className={styles.pickable} onClick={pick}>
          <FigureView title="The landmark over the T1" draw={draw} />
        </div>
        {problem && <Banner tone="warning">{problem}</Banner>}
        <p className="hint">
          Click a slice to move the landmark. The nasion is the dip at the root of the nose; an ear's landmark
          is on the skin just in front of its canal. {orientationText(isRadiological)}
        </p>
      </div>
    </Dialog>
  );
}
