/** Door sensors that report to a collector. Flash it to every board: node 0 collects, and the others sense. */
import type { Mesh, Message } from 'levee-mesh';

const COLLECTOR = 0;
/** A contact that joins this pin to ground while the door is shut. */
const CONTACT_PIN = 4;
/** High while any door is open. */
const ALARM_PIN = 5;

function sense(mesh: Mesh): void {
  const contact = mesh.input(CONTACT_PIN);
  // The next report makes up for a lost one, so none needs an acknowledgement.
  mesh.every(5000, (): void => {
    mesh.send(COLLECTOR, contact.read() ? 'open' : 'shut');
  });
}

function collect(mesh: Mesh): void {
  const alarm = mesh.output(ALARM_PIN);
  const isOpen: Record<number, boolean> = {};
  let openDoors = 0;
  mesh.onMessage(({ from, claimed, text }: Message): void => {
    // Anyone in the mesh can put another's name on a broadcast.
    if (claimed || (text !== 'open' && text !== 'shut')) return;
    if (isOpen[from]) openDoors--;
    isOpen[from] = text === 'open';
    if (isOpen[from]) openDoors++;
    alarm.write(openDoors > 0);
  });
}

export default function sensors(mesh: Mesh): void {
  if (mesh.id === COLLECTOR) collect(mesh);
  else sense(mesh);
}
