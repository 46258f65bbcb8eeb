import type { App } from 'levee-mesh';

const echo: App = (mesh) => {
  mesh.onMessage(({ from, claimed, text }) => {
    if (!claimed) mesh.send(from, text.toUpperCase(), { reliable: true });
  });
};
export default echo;
