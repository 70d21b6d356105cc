/** The channels of an .mff: the net's sensors, and the polygraphy inputs. */
import type { Position } from '../../eeg/electrodes.ts';
import { inHeadFrame, inMillimetres } from '../positions.ts';
import type { StoredSignal } from '../stored.ts';
import { parseDecimal } from '../text.ts';
import { netElectrodes } from './nets.ts';
import { nodesAt, textAt, type XmlNode } from '../xml.ts';

/** The nasion and the left and right ears, by EGI's identifier or by name. */
const LANDMARKS = [/^2002 |nasion/i, /^2011 |left p\w+auricular/i, /^2010 |right p\w+auricular/i];

function placeOf(sensor: XmlNode | undefined): Position {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => parseDecimal(textAt(sensor, axis)));
  return [x, y, z];
}

/** The gain calibration of each channel, by its number. */
function gainsIn(info: XmlNode | undefined): Map<number, number> {
  const calibration = nodesAt(info, 'calibrations', 'calibration').findLast(
    (node) => textAt(node, 'type') === 'GCAL',
  );
  return new Map(
    nodesAt(calibration, 'channels', 'ch').map((node, index) => [
      Number(textAt(node, '@n')) || index + 1,
      parseDecimal(textAt(node)),
    ]),
  );
}

/** `layout` is coordinates.xml's, whose places are on the head, or else sensorLayout.xml's, whose are on a chart. */
export function netSignals(
  count: number,
  rateHz: number,
  info: XmlNode | undefined,
  layout: XmlNode | undefined,
  isOnHead: boolean,
): StoredSignal[] {
  const sensors = nodesAt(layout, 'sensors', 'sensor');
  const numbered = new Map(sensors.map((sensor) => [Number(textAt(sensor, 'number')), sensor]));
  const [nasion, left, right] = LANDMARKS.map((name) =>
    sensors.find((sensor) => name.test(`${textAt(sensor, 'identifier')} ${textAt(sensor, 'name')}`)),
  );
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  const places = inMillimetres(
    numbers.map((number) => {
      const place = placeOf(isOnHead ? numbered.get(number) : undefined);
      return nasion && left && right
        ? inHeadFrame(place, placeOf(nasion), placeOf(left), placeOf(right))
        : place;
    }),
  );
  const net =
    textAt(layout, 'name') || textAt(info, 'generalInformation', 'fileDataType', 'EEG', 'sensorLayoutName');
  const size = Number(/HydroCel GSN (\d+)/i.exec(net)?.[1]);
  const electrodes = netElectrodes(count === size || count === size + 1 ? size : 0);
  const gains = gainsIn(info);
  return numbers.map((number, index) => ({
    label: textAt(numbered.get(number), 'name') || `E${number}`,
    kind: 'eeg',
    electrode: electrodes.get(number),
    positionMm: places[index],
    unit: 'uV',
    rateHz,
    gain: gains.get(number) || 1,
    offset: 0,
  }));
}

export function polygraphySignals(
  count: number,
  rateHz: number,
  pnsSet: XmlNode | undefined,
): StoredSignal[] {
  const sensors = nodesAt(pnsSet, 'sensors', 'sensor');
  return Array.from({ length: count }, (_, index) => {
    const label = textAt(sensors[index], 'name') || `Physio ${index + 1}`;
    const stated = `${textAt(sensors[index], 'sensorType')} ${label}`.toLowerCase().replace('ekg', 'ecg');
    const kind = (['ecg', 'emg', 'eog'] as const).find((name) => stated.includes(name)) ?? 'other';
    return { label, kind, unit: textAt(sensors[index], 'unit'), rateHz, gain: 1, offset: 0 };
  });
}
