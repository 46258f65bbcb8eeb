/** A remote switch. The lamp on node 3 follows the switch on node 0, whose light shows that the lamp has confirmed. */
import type { Mesh, Message, Outcome } from 'levee-mesh';

const SWITCH = 0;
const LAMP = 3;
/** The switch joins this pin to ground when it is on. */
const SWITCH_PIN = 4;
const LIGHT_PIN = 5;
/** A lamp that has restarted is dark, so it is told again this often. */
const REMINDER_MS = 30000;

function control(mesh: Mesh): void {
  const lever = mesh.input(SWITCH_PIN);
  const light = mesh.output(LIGHT_PIN);
  let confirmed = '';
  let isSending = false;
  let isReminderDue = false;
  mesh.every(REMINDER_MS, (): void => {
    isReminderDue = true;
  });
  mesh.every(100, (): void => {
    const wanted = lever.read() ? 'off' : 'on';
    light.write(confirmed === wanted);
    if (isSending || (confirmed === wanted && !isReminderDue)) return;
    // It sends the state and never "toggle", so it is safe to send again after an unknown outcome.
    const status = mesh.send(LAMP, wanted, {
      onOutcome: (outcome: Outcome): void => {
        confirmed = outcome.status === 'delivered' ? wanted : '';
        isSending = isReminderDue = false;
      },
    });
    isSending = status === 'accepted';
    if (isSending && confirmed !== wanted) confirmed = '';
  });
}

function obey(mesh: Mesh): void {
  const lamp = mesh.output(LIGHT_PIN);
  mesh.onMessage(({ from, claimed, text }: Message): void => {
    if (from === SWITCH && !claimed) lamp.write(text === 'on');
  });
}

export default function remoteSwitch(mesh: Mesh): void {
  if (mesh.id === SWITCH) control(mesh);
  if (mesh.id === LAMP) obey(mesh);
}
