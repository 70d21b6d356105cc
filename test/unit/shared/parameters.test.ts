import { Command } from 'commander';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { addParameterFlags, parametersFromFlags } from '../../../src/main/entry/cli/parameter-flags.ts';
import { decode, encode } from '../../../src/shared/codec.ts';
import { formatDuration, formatNumber } from '../../../src/shared/format.ts';

const schema = z.object({
  lowHz: z.number().min(0.1).max(20).default(1).meta({ title: 'Lower edge', unit: 'Hz' }),
  method: z.enum(['fast', 'exact']).default('fast').meta({ title: 'Method' }),
  refine: z.boolean().default(true).meta({ title: 'Refine' }),
  electrodes: z.array(z.string()).optional().meta({ title: 'Electrodes' }),
});

function parse(...words) {
  const command = new Command();
  addParameterFlags(command, schema);
  return parametersFromFlags(schema, command.parse(words, { from: 'user' }).opts());
}

test('each parameter is a flag, with its default from the schema', () => {
  expect(parse()).toEqual({ lowHz: 1, method: 'fast', refine: true });
  expect(parse('--low-hz', '0,5', '--no-refine', '--electrodes', 'F7,T7')).toEqual({
    lowHz: 0.5,
    method: 'fast',
    refine: false,
    electrodes: ['F7', 'T7'],
  });
});

test('a refused value is named with what is allowed', () => {
  expect(() => parse('--low-hz', '50')).toThrow(
    '--low-hz cannot be 50: give a number from 0.1 up to 20 (Hz).',
  );
  expect(() => parse('--method', 'slow')).toThrow('--method cannot be slow: choose one of fast, exact.');
});

test('a stored result keeps its typed arrays, NaN and nulls', () => {
  const result = {
    odd: 'a',
    samples: Float32Array.of(1.5, NaN),
    counts: Int32Array.of(-1),
    matrix: [Float64Array.of(0.1)],
    none: null,
    p: NaN,
  };
  expect(decode(encode(result))).toEqual(result);
});

test('durations and numbers never round into nonsense', () => {
  expect([0.45, 59.99, 598, 3599.9, 86_400].map(formatDuration)).toEqual([
    '0.45 s',
    '1 min',
    '9 min 58 s',
    '1 h',
    '24 h',
  ]);
  expect([-0.01, -1234.56, NaN].map((value) => formatNumber(value))).toEqual(['0', '−1,234.6', '–']);
});
