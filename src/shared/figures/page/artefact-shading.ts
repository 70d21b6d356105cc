/** The artefact map behind the traces: a faint band on each trace, and a key to the kinds on the page. */
import {
  ARTEFACT_KINDS,
  type ArtefactKind,
  type ArtefactMap,
  artefactOn,
  artefactSpans,
} from '../../../core/eeg/artefact-map.ts';
import { endOf, intersectSpans, mergeSpans, type Span, subtractSpans } from '../../../core/eeg/events.ts';
import type { Trace } from '../../../core/eeg/montages.ts';
import type { Palette } from '../palette.ts';
import { type Pen, textWidth } from '../pen.ts';
import { type PageLayout, xAt } from './geometry.ts';

/** Places in the palette's series. A reader's own mark is drawn as an event. */
const COLOURS: Partial<Record<ArtefactKind, number>> = {
  muscle: 4,
  eye: 5,
  electrode: 3,
  movement: 2,
  flat: 7,
};
const OPACITY = 0.13;
const KEY = { height: 17, swatch: 9, gap: 5, swatchOpacity: 0.55 };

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

/** The kind of artefact that a trace has at a moment. */
export function artefactUnder(map: ArtefactMap, trace: Trace, onset: number): ArtefactKind | undefined {
  const kinds = channelsOf(trace, map).map((channel) =>
    artefactOn(map, map.channels[channel], { onset, duration: 0 }),
  );
  return ARTEFACT_KINDS.find((kind) => kind !== 'marked' && kinds.includes(kind));
}

/** Gives the kinds that it drew. */
export function drawArtefacts(
  pen: Pen,
  layout: PageLayout,
  map: ArtefactMap,
  palette: Palette,
): ArtefactKind[] {
  const { frame, rows, rowHeight } = layout;
  const shown = new Set<ArtefactKind>();
  for (const { trace, y } of rows) {
    const channels = channelsOf(trace, map);
    const drawn: Span[] = [];
    for (const kind of ARTEFACT_KINDS) {
      const colour = colourOf(kind, palette);
      const spans = mergeSpans(channels.flatMap((channel) => artefactSpans(map, kind, channel, frame)));
      for (const span of colour ? intersectSpans(subtractSpans(spans, drawn), [frame]) : []) {
        const [left, right] = [xAt(frame, span.onset), xAt(frame, endOf(span))];
        pen.box({ left, top: y - rowHeight / 2, width: right - left, height: rowHeight }, colour, OPACITY);
        shown.add(kind);
      }
      drawn.push(...spans);
    }
  }
  return ARTEFACT_KINDS.filter((kind) => shown.has(kind));
}

/** At the foot of the page and in front of the traces, since artefact would hide any words among them. */
export function drawArtefactKey(
  pen: Pen,
  { frame }: PageLayout,
  kinds: readonly ArtefactKind[],
  palette: Palette,
): void {
  const { height, swatch, gap } = KEY;
  const top = frame.top + frame.height - height - 6;
  let left = frame.left + 6;
  for (const kind of kinds) {
    const width = swatch + 3 * gap + textWidth(kind);
    pen.box({ left, top, width, height }, palette.surface, 0.88);
    const box = { left: left + gap, top: top + (height - swatch) / 2, width: swatch, height: swatch };
    pen.box(box, colourOf(kind, palette), KEY.swatchOpacity);
    pen.text(kind, left + swatch + 2 * gap, top + height - 5, { colour: palette.text });
    left += width;
  }
}

function colourOf(kind: ArtefactKind, { series }: Palette): string {
  return series[COLOURS[kind] ?? -1];
}
