import { divide } from '../../platform/memory.js';

/** One neighbour's share of the radio, in frames of full size a second. It is PTV's equation 3. */
export function dataThreshold(bitsPerSecond: number, frameBytes: number, neighbours: number): number {
  const threshold = divide(bitsPerSecond, 8 * frameBytes * (neighbours > 0 ? neighbours : 1));
  return threshold > 0 ? threshold : 1;
}
