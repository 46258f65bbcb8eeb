import { expect, test } from 'vitest';
import { BROADCAST } from '../../src/core/node-id.js';
import { line, mesh } from './puppet.js';

test('a partition stops frames both ways, and none within a side, until it heals', () => {
  const { sim, node } = mesh(line(4, 50));
  const ids = [0, 1, 2, 3];
  const hearers = (from: number) => {
    node(from).transmit(BROADCAST, Uint8Array.of(from));
    sim.advanceBy(0.1);
    return ids.filter((id) => node(id).received.splice(0).length > 0);
  };
  sim.partition([0, 2]);
  expect(ids.map(hearers)).toEqual([[2], [3], [0], [1]]);
  sim.partition([]);
  expect(hearers(0)).toEqual([1, 2, 3]);
  expect(() => sim.partition([4])).toThrow('There is no node 4');
});
