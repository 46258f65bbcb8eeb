/** A board's link to the air, with the levels of its inputs kept outside the interpreter, so that they outlast `reset()`. */
import { joinAir } from '../air-link.js';
import type { FromAir, Launch, ToAir } from '../contract.js';

/** The stand-ins begin by turning the radio off, and are then told each level again. */
export function joinWithHeldPins(launch: Launch, listener: (message: FromAir) => void): (message: ToAir) => void {
  const holds = new Map<number, FromAir>();
  const post = joinAir(launch, (message: FromAir): void => {
    if (message.type === 'hold') holds.set(message.pin, message);
    listener(message);
  });
  return (message: ToAir): void => {
    post(message);
    if (message.type === 'tune' && message.channel === 0) for (const hold of holds.values()) listener(hold);
  };
}
