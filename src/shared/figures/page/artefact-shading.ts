/** The artefact map behind the traces: a faint band on each trace, and the kind in small print. */
import {
  ARTEFACT_KINDS,
  type ArtefactKind,
  type ArtefactMap,
  artefactSpans,
} from '../../../core/eeg/artefact-map.ts';
import { endOf, mergeSpans, type Span, subtractSpans } from '../../../core/eeg/events.ts';
import type { Trace } from '../../../core/eeg/montages.ts';
import type { Palette } from '../palette.ts';
import { type Pen, textWidth } from '../pen.ts';
import { type Layout, xAt } from './geometry.ts';

/** Places in the palette's series. A reader's own mark is drawn as an event. */
const COLOURS: Partial<Record<ArtefactKind, number>> = {
  muscle: 4,
  eye: 5,
  electrode: 3,
  movement: 2,
  flat: 7,
};
const OPACITY = 0.11;
const TEXT_SIZE = 9;
/** A kind is named again once it is this many rows away from where it was last named. */
const NAMED_ROWS = 4;

/** The channels of a map that a trace is made of. */
function channelsOf({ label, inputs, kind }: Trace, { channels }: ArtefactMap): number[] {
  if (kind !== 'eeg') return [];
  const own = channels.indexOf(label);
  if (own >= 0) return [own];
  return [...channels.keys()].filter((channel) => {
    const name = channels[channel];
    return inputs.includes(name) || name.split('-').every((part) => inputs.includes(part));
  });
}

export function drawArtefacts(pen: Pen, layout: Layout, map: ArtefactMap, palette: Palette): void {
  const { frame, rows, rowHeight } = layout;
  const names: { kind: ArtefactKind; row: number; left: number; right: number; textRight: number }[] = [];
  rows.forEach(({ trace, y }, row) => {
    const channels = channelsOf(trace, map);
    const drawn: Span[] = [];
    for (const kind of ARTEFACT_KINDS) {
      const colour = palette.series[COLOURS[kind] ?? -1];
      const spans = mergeSpans(channels.flatMap((channel) => artefactSpans(map, kind, channel, frame)));
      for (const span of colour ? subtractSpans(spans, drawn) : []) {
        const left = xAt(frame, Math.max(span.onset, frame.onset));
        const right = xAt(frame, Math.min(endOf(span), endOf(frame)));
        if (right <= left) continue;
        const top = y - rowHeight / 2;
        pen.box({ left, top, width: right - left, height: rowHeight }, colour, OPACITY);
        const textRight = left + textWidth(kind, TEXT_SIZE);
        const isSaid = names.some((name) =>
          name.kind === kind && row - name.row < NAMED_ROWS
            ? name.left < right && left < Math.max(name.right, name.textRight)
            : name.row === row && name.left < textRight && left < name.textRight,
        );
        if (isSaid || textRight > frame.left + frame.width || rowHeight < TEXT_SIZE) continue;
        names.push({ kind, row, left, right, textRight });
        pen.text(kind, left + 2, top + TEXT_SIZE - 1, { colour: palette.textMuted, size: TEXT_SIZE });
      }
      drawn.push(...spans);
    }
  });
}
