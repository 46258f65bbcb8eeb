import type { Mesh } from 'levee-mesh';
import mitt from 'mitt';
export default (mesh: Mesh): void => {
  mitt().emit(`${mesh.id}`);
};
