/** Where the events lie, and how often each class of discharge comes. */
import { type EegEvent, endOf, type Span, touches } from '../../../core/eeg/events.ts';
import { namesSeizure } from '../../../core/eeg/finding-labels.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import { dischargeClasses, hourlyRateOver } from '../../../core/trends/rates.ts';
import type { TimeSteps } from '../../../core/trends/pooling.ts';
import { type Frame, stepFor, xAt } from '../../figures/page/geometry.ts';
import type { Palette } from '../../figures/palette.ts';
import type { Box } from '../../figures/pen.ts';
import { formatNumber } from '../../format.ts';
import type { EventStatus } from '../../study.ts';
import { bars, type Lane, note } from './lane.ts';

type ShownEvent = EegEvent & { status: EventStatus };

const BAR_SECONDS = [0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400, 43_200];
const LEAST_BAR_PIXELS = { density: 2, rate: 6 };
/** Shorter bars would turn one discharge into a rate of many a minute. */
const SHORTEST_RATE_SECONDS = 10;
const PROPOSED_OPACITY = 0.4;
const MOST_CLASSES = 6;
/** With shorter bars than this, a rate is given by the minute. */
const HOURLY_FROM_SECONDS = 300;

/** The part of a span that lies in the frame, at its full height and at least so wide. */
export function across(frame: Frame, span: Span, leastWidth = 1): Box {
  const left = xAt(frame, Math.max(frame.onset, span.onset));
  const width = Math.max(leastWidth, xAt(frame, Math.min(endOf(frame), endOf(span))) - left);
  return { left, top: frame.top, width, height: frame.height };
}

/** Bars of a round length from the recording's start, so that they keep their heights as the view moves. */
function barSteps(frame: Frame, of: 'density' | 'rate'): TimeSteps {
  const seconds = Math.max(
    of === 'rate' ? SHORTEST_RATE_SECONDS : 0,
    stepFor(frame, BAR_SECONDS, LEAST_BAR_PIXELS[of]),
  );
  const first = Math.floor(frame.onset / seconds);
  const count = Math.ceil(endOf(frame) / seconds) - first;
  return { onset: first * seconds, duration: count * seconds, count };
}

/** The bars of some steps, cut to the frame. */
function barsOver(frame: Frame, steps: TimeSteps, heights: Float32Array): Box[] {
  const left = xAt(frame, steps.onset);
  return bars({ ...frame, left, width: xAt(frame, endOf(steps)) - left }, heights).map((bar) => {
    const from = Math.max(frame.left, bar.left);
    return { ...bar, left: from, width: Math.min(frame.left + frame.width, bar.left + bar.width) - from };
  });
}

/** All that are not rejected, drawn pale, and over them those that a reader stands behind. */
function layersOf(events: readonly ShownEvent[]): { events: ShownEvent[]; opacity: number }[] {
  const standing = events.filter(({ status }) => status !== 'rejected');
  return [
    { events: standing, opacity: PROPOSED_OPACITY },
    { events: standing.filter(({ status }) => status !== 'proposed'), opacity: 1 },
  ];
}

function greatest(rates: Float32Array): number {
  return rates.reduce((most, rate) => (rate > most ? rate : most), 0);
}

/** The height goes with the root of the count, so that one event shows beside a hundred. */
export function eventLane(events: readonly ShownEvent[]): Lane {
  const layers = layersOf(events);
  const seizures = layersOf(events.filter(({ label }) => namesSeizure(label)));
  return {
    kind: 'events',
    name: 'Events',
    label: 'Event density',
    weight: 1.5,
    draw(pen, frame, { accent, danger }) {
      const steps = barSteps(frame, 'density');
      const rates = layers.map((layer) => hourlyRateOver(layer.events, [steps], steps));
      const most = greatest(rates[0]);
      layers.forEach(({ opacity }, layer) => {
        const heights = rates[layer].map((rate) => rate && Math.max(0.3, Math.sqrt(rate / most)));
        for (const bar of barsOver(frame, steps, heights)) pen.box(bar, accent, opacity);
      });
      for (const layer of seizures) {
        for (const seizure of layer.events.filter((one) => touches(one, frame)))
          pen.box(across(frame, seizure, 3), danger, Math.max(0.6, layer.opacity));
      }
    },
    legend(pen, frame, { danger }) {
      if (seizures[0].events.some((one) => touches(one, frame))) note(pen, frame, 0.5, 'seizure', danger);
    },
  };
}

/** The commonest classes, each to its own scale; the rest share a lane. */
export function rateLanes(
  events: readonly ShownEvent[],
  segments: readonly Span[],
  colourOf: (label: string, palette: Palette) => string,
): Lane[] {
  const classes = dischargeClasses(events.filter(({ status }) => status !== 'rejected'));
  if (classes.length > MOST_CLASSES)
    classes.push(['Other classes', classes.splice(MOST_CLASSES - 1).flatMap(([, members]) => members)]);
  return classes.map(([label, members]) => {
    const layers = layersOf(members);
    const ratesIn = (frame: Frame, layer: number): Float32Array =>
      hourlyRateOver(layers[layer].events, segments, barSteps(frame, 'rate'));
    return {
      kind: 'rates',
      name: classNameOf(label),
      label: `Rate of ${label}`,
      colourIn: (palette) => colourOf(label, palette),
      weight: 1.3,
      draw(pen, frame, palette) {
        const steps = barSteps(frame, 'rate');
        const rates = layers.map((_, layer) => ratesIn(frame, layer));
        const most = greatest(rates[0]);
        layers.forEach(({ opacity }, layer) => {
          const heights = rates[layer].map((rate) => rate / most);
          for (const bar of barsOver(frame, steps, heights)) pen.box(bar, colourOf(label, palette), opacity);
        });
      },
      legend(pen, frame, { textMuted }) {
        const { duration, count } = barSteps(frame, 'rate');
        const most = greatest(ratesIn(frame, 0));
        const [rate, unit] = duration / count < HOURLY_FROM_SECONDS ? [most / 60, 'min'] : [most, 'h'];
        if (most > 0) note(pen, frame, 1, `${formatNumber(rate, rate < 10 ? 1 : 0)}/${unit}`, textMuted);
      },
    };
  });
}
