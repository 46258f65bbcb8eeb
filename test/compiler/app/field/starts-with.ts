import type { Mesh, Message } from 'levee-mesh';
export default (mesh: Mesh): void => {
  mesh.onMessage(({ from, text }: Message): void => {
    if (text.startsWith('open')) mesh.send(from, `len ${text.length}`);
  });
};
