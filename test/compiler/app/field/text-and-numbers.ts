import type { Mesh } from 'levee-mesh';
// Send it "12" from node 0.
export default (mesh: Mesh): void => {
  mesh.onMessage(({ from, text }) => {
    mesh.send(
      from,
      `length=${text.length}|plus=${text + text}|div=${(from + 220) / 10}|mod=${(from - 7) % 3}|valve=${from ? 'open' : 'closed'}`,
    );
    mesh.after(30 * 24 * 3600 * 1000, () => mesh.send(from, 'THIRTY DAYS'));
  });
};
