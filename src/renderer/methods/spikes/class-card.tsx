import { BookmarkPlus, Check, Ellipsis, LayoutGrid, Merge, Pencil, Scaling, Split, X } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { classNameOf } from '../../../core/spikes/labels.ts';
import { FEWEST_TO_SORT } from '../../../core/spikes/sort.analysis.ts';
import type { Template } from '../../../core/spikes/template.ts';
import { dischargeText, type SpikeClass } from '../../../shared/spikes/classes.ts';
import { fieldFigure, hasField, templateFigure } from '../../../shared/spikes/figures/waveforms.ts';
import { capitalised, counted } from '../../../shared/format.ts';
import { statusesText } from '../../../shared/study.ts';
import { FigureView } from '../../figures/figure-view.tsx';
import { Boundary } from '../../ui/boundary.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Card } from '../../ui/layout.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { showGallery } from '../../events/gallery.tsx';
import { ClassSource } from '../source/class-source.tsx';
import { saveTemplate } from './save-template.ts';
import styles from './spikes.module.css';
import { useClassActions } from './use-class-actions.ts';

function countsOf({ events }: SpikeClass): string {
  const [{ status }] = events;
  const total = counted(events.length, 'event');
  return events.every((event) => event.status === status)
    ? `${total}, ${status}.`
    : `${total}: ${statusesText(events)}.`;
}

const MeanFigures = memo(function MeanFigures({ mean, label }: { mean: Template; label: string }) {
  return (
    <>
      <FigureView
        title={`Mean waveform of ${label}`}
        draw={(palette, width = 380) => templateFigure(mean, palette, { width, height: 190 })}
      />
      {hasField(mean) && (
        <div className={styles.classField}>
          <FigureView title={`Field of ${label}`} draw={(palette) => fieldFigure(mean, palette, 170)} />
        </div>
      )}
    </>
  );
});

export function ClassCard({
  spikeClass,
  mean,
}: {
  spikeClass: SpikeClass;
  mean?: Template | null;
}): ReactElement {
  const { label, events, kept } = spikeClass;
  const actions = useClassActions(spikeClass);
  const buttons = (
    <>
      <Button
        variant="quiet"
        icon={Check}
        disabled={!actions.canAccept}
        onClick={() => void actions.accept()}
      >
        Accept
      </Button>
      <Button variant="quiet" icon={X} disabled={kept.length === 0} onClick={() => void actions.reject()}>
        Reject
      </Button>
      <IconButton icon={LayoutGrid} label="Show its events" onClick={() => showGallery(events)} />
      <Menu align="end" trigger={<IconButton icon={Ellipsis} label="More for this class" />}>
        <MenuItem icon={Pencil} onSelect={() => void actions.rename()}>
          Rename
        </MenuItem>
        <MenuItem
          icon={Split}
          disabled={kept.length < FEWEST_TO_SORT}
          onSelect={() => void actions.split(false)}
        >
          Split in two
        </MenuItem>
        <MenuItem
          icon={Scaling}
          disabled={kept.length < FEWEST_TO_SORT}
          onSelect={() => void actions.split(true)}
        >
          Split by size
        </MenuItem>
        <MenuItem icon={BookmarkPlus} disabled={!mean} onSelect={() => void saveTemplate(mean!, label)}>
          Save as a template
        </MenuItem>
        {actions.others.length > 0 && <MenuSeparator />}
        {actions.others.map((other) => (
          <MenuItem key={other} icon={Merge} onSelect={() => void actions.mergeInto(other)}>
            Merge into “{classNameOf(other)}”
          </MenuItem>
        ))}
      </Menu>
    </>
  );
  const caption = mean ? `${countsOf(spikeClass)} ${dischargeText(mean)}` : countsOf(spikeClass);
  return (
    <Card title={capitalised(classNameOf(label))} span={6} actions={buttons} caption={caption}>
      <div className={`${styles.classFigures} ${kept.length === 0 ? styles.rejected : ''}`}>
        {mean && <MeanFigures mean={mean} label={classNameOf(label)} />}
        {mean === null && <p className="hint">None of these events lies in recorded EEG.</p>}
      </div>
      {kept.length > 0 && (
        <Boundary>
          <ClassSource spikeClass={spikeClass} />
        </Boundary>
      )}
    </Card>
  );
}
