/** What a flash puts on a board beside its identity. */
import type { Image } from '../../image/image.js';
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';

/** An interpreter gets a bundle. A native board has its program already, and gets no file of it. */
export type Load = Pick<Image, 'plan' | 'files' | 'warnings' | 'relief'> & Partial<Pick<Image, 'memory'>>;

/** With `warns`, it prints the build's warnings, but for the advice that a flash follows by itself. */
export async function buildLoad(request: ImageRequest, warns: boolean = false): Promise<Load> {
  const plan = planOf(request);
  if (plan.board.interpreter === 'native') return { plan, files: [], warnings: [] };
  // The compiler takes a second or two to load, which a refusal should not wait for.
  const { buildAndWarn, buildImage } = await import('../../image/image.js');
  return warns ? buildAndWarn(request, true) : buildImage(request);
}

/** A load for each request. Those that are alike share one build. */
export async function buildLoads(requests: readonly ImageRequest[], capacity: number): Promise<Load[]> {
  const built = new Map<string, Load>();
  const loads: Load[] = [];
  for (const request of requests) {
    const key = JSON.stringify(request);
    const load = built.get(key) ?? (await buildLoad({ ...request, capacity }));
    built.set(key, load);
    loads.push(load);
  }
  return loads;
}
