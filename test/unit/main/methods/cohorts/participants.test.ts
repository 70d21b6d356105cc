import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { fileMember, withDistinctNames } from '../../../../../src/main/methods/cohorts/participants.ts';

test('files of one name take as many folders as tell them apart', () => {
  const paths = [
    'a/eeg/rest.edf',
    'b/eeg/rest.edf',
    'a/sleep.edf',
    'b/sleep.edf',
    'a/once.edf',
    'a/once.edf',
  ];
  const members = withDistinctNames(paths.map((path) => fileMember(resolve(path))));
  expect(members.map(({ name }) => name)).toEqual(
    ['a/eeg/rest', 'b/eeg/rest', 'a/sleep', 'b/sleep', 'once', 'once'].map((name) => join(name)),
  );
});
