/** Each neighbour's route requests a second, against the two thresholds. */
import uPlot from 'uplot';
import type { Neighbour } from './knowledge.js';

const WINDOW_SECONDS = 60;
const HEIGHT_PIXELS = 300;
const HEADROOM = 1.25;
/** None is a colour of trust. */
const COLOURS = ['#2563c9', '#8e44ad', '#0e8f9c', '#c2479b', '#5b6675'];
const DASHES = [[], [2, 3], [10, 3, 2, 3]];

export interface Thresholds {
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export class RatePlot {
  /** By second, then by neighbour: the highest count that was read. */
  private readonly peaks: Map<number, Map<number, number>> = new Map();
  private plot: uPlot | undefined;
  private plotted: string = '';

  constructor(private readonly holder: HTMLElement) {
    new ResizeObserver((): void => this.plot?.setSize(this.size())).observe(holder);
    this.update([], { min: undefined, max: undefined });
  }

  update(neighbours: readonly Neighbour[], { min, max }: Thresholds): void {
    const now = Math.floor(performance.now() / 1000);
    const isNewSecond = !this.peaks.has(now);
    const peaks = this.peaks.get(now) ?? new Map<number, number>();
    for (const { id, requests } of neighbours) peaks.set(id, Math.max(requests, peaks.get(id) ?? 0));
    this.peaks.set(now, peaks);
    for (const second of this.peaks.keys()) if (second < now - WINDOW_SECONDS) this.peaks.delete(second);
    // The second in progress is not drawn, as its count is still rising.
    if (isNewSecond) this.draw(now, { min, max });
  }

  private draw(now: number, { min, max }: Thresholds): void {
    const seen = [...this.peaks.values()].flatMap((peaks: Map<number, number>): number[] => [...peaks.keys()]);
    const ids = [...new Set(seen)].sort((a: number, b: number): number => a - b);
    const ages = Array.from({ length: WINDOW_SECONDS }, (_: unknown, at: number): number => at - WINDOW_SECONDS);
    const key = JSON.stringify([ids, min, max]);
    if (key !== this.plotted) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(ids, { min, max }), undefined, this.holder);
      this.plotted = key;
    }
    this.plot?.setData([
      ages,
      ...[min, max].flatMap((level: number | undefined): number[][] =>
        level === undefined ? [] : [ages.map((): number => level)],
      ),
      ...ids.map((id: number): (number | null)[] =>
        ages.map((age: number): number | null => this.peaks.get(now + age)?.get(id) ?? null),
      ),
    ]);
  }

  private size(): { width: number; height: number } {
    return { width: this.holder.clientWidth, height: HEIGHT_PIXELS };
  }

  private options(ids: readonly number[], { min, max }: Thresholds): uPlot.Options {
    const colour = (name: string): string => getComputedStyle(this.holder).getPropertyValue(name);
    const threshold = (label: string, level: number | undefined, name: string, dash: number[]): uPlot.Series[] =>
      level === undefined ? [] : [{ label: `${label} (${level})`, stroke: colour(name), width: 1.5, dash }];
    const grid = { stroke: colour('--line'), width: 1 };
    const axis = { stroke: colour('--faint'), grid, ticks: grid };
    const range = (_plot: uPlot, _least: number, most: number | null): [number, number] => [
      0,
      Math.max(most ?? 1, 1) * HEADROOM,
    ];
    const lines = [
      ...threshold('lower threshold', min, '--low', [4, 4]),
      ...threshold('upper threshold', max, '--blocked', [10, 5]),
      ...ids.map((id: number, index: number): uPlot.Series => ({
        label: `node ${id}`,
        stroke: COLOURS[index % COLOURS.length],
        dash: DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
        width: 2,
      })),
    ];
    return {
      ...this.size(),
      legend: { live: false, markers: { dash: markerStyle } },
      cursor: { show: false },
      scales: { x: { time: false, range: [-WINDOW_SECONDS, 0] }, y: { range } },
      axes: [
        { ...axis, size: 32, values: (_plot: uPlot, ages: number[]): string[] => ages.map(ageLabel) },
        { ...axis, size: 40 },
      ],
      series: [{}, ...lines.map((line: uPlot.Series): uPlot.Series => ({ ...line, points: { show: false } }))],
    };
  }
}

function markerStyle(plot: uPlot, series: number): string {
  return plot.series[series].dash?.length ? 'dashed' : 'solid';
}

function ageLabel(ageSeconds: number): string {
  return ageSeconds === 0 ? 'now' : `${ageSeconds} s`;
}
