/** Boards from the build. From source each start goes through tsx, at three times the cost. orphan.ts covers that. */
import { build } from '../../cli/levee.js';

build();

export const { startVirtualBoard } = await import('../../../dist/tools/device/virtual/board.js');
export const { startVirtualMesh } = await import('../../../dist/tools/package/virtual.js');
