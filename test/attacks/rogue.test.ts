import { describe, expect, test } from 'vitest';
import { ATTACKS } from '../../src/attacks/index.js';
import { Drop } from '../../src/core/outcomes.js';
import { isHello } from '../../src/core/wire/aodv.js';
import type { Host, Keyring } from '../../src/platform/contract.js';
import type { Endpoint } from '../../src/core/endpoint.js';
import type { SimulationOptions } from '../../src/sim/simulation.js';
import { flow } from '../sim/puppet.js';
import { BESIDE, BRIDGE, SHORT_CUT, START, fight } from './arena.js';

const NAMES = Object.keys(ATTACKS);
const STOP = 10;

describe.each(['aodv', 'levee'])('on %s', (stack) => {
  test.each(NAMES)('%s relays honestly before its start and after its stop', (attack) => {
    const flows = [
      flow(0, 4, { startSeconds: 2, stopSeconds: START - 0.5, perSecond: 2 }),
      flow(0, 4, { startSeconds: START + 1, stopSeconds: STOP, perSecond: 2, bytes: 20 }),
      flow(0, 4, { startSeconds: 55, stopSeconds: 59, perSecond: 2, bytes: 24 }),
    ];
    const result = fight(attack, { layout: BRIDGE, stack, flows, seconds: 60, rogue: { stopSeconds: STOP } });
    expect(result.flows[0].delivered).toBe(result.flows[0].sent);
    expect(result.flows[2].delivered).toBe(result.flows[2].sent);
    // The frame that the radio already has at the stop still leaves.
    const outside = result.air.filter(({ atMicros }) => atMicros < START * 1e6 || atMicros > (STOP + 0.5) * 1e6);
    expect(outside.filter((frame) => frame.attack)).toEqual([]);
  });
});

test.each(NAMES)(
  '%s runs against every stack, and has nothing forged, blocked, looped or repeated on levee',
  (attack) => {
    for (const stack of ['aodv', 'ptv', 'ft-aodv', 'hmac', 'levee']) {
      for (const insider of [true, false]) {
        const result = fight(attack, { layout: SHORT_CUT, stack, seconds: 10, rogue: { insider } });
        const broken = [result.forgedAccepted, result.honestBlocked, result.loops, result.duplicates];
        if (stack === 'levee') expect(broken, `insider: ${insider}`).toEqual([0, 0, 0, 0]);
      }
    }
  },
);

test.each([1, 7, 80])('a flood keeps to %i a second by itself, and leaves room for its HELLOs', (perSecond) => {
  const handedMs: number[] = [];
  const options: SimulationOptions = {
    attacks: {
      'rreq-flood': (stack, id, profile, host, radio, orders, nowMs) => {
        let clockMs = nowMs;
        const watched = {
          markAttack: (addresses: Uint8Array, at: number) => {
            if (id === 5) handedMs.push(clockMs);
            radio.markAttack(addresses, at);
          },
          tunnel: radio.tunnel.bind(radio),
          listenAs: radio.listenAs.bind(radio),
        };
        const rogue = ATTACKS['rreq-flood'](stack, id, profile, host, watched, orders, nowMs);
        for (const call of ['start', 'tick', 'receive', 'overhear', 'sendResult'] as const) {
          const original = rogue[call].bind(rogue) as (...values: unknown[]) => void;
          rogue[call] = (...values: unknown[]) => {
            clockMs = values.at(-1) as number;
            original(...values);
          };
        }
        return rogue;
      },
    },
  };
  const { air } = fight('rreq-flood', { layout: BESIDE, stack: 'levee', rogue: { perSecond }, options });
  expect(handedMs.length).toBeGreaterThan(0.9 * 14 * perSecond);
  expect(handedMs.filter((ms, i) => i >= perSecond && ms - handedMs[i - perSecond] < 1000)).toEqual([]);
  const hellos = air.filter((frame) => frame.transmitter === 5 && frame.atMicros > START * 1e6 && isHello(frame.bytes));
  expect(hellos.length).toBeGreaterThanOrEqual(14);
});

describe('forgeries on levee', () => {
  /** Honest nodes that take every tag for valid, but for a HELLO's, whose absence is what starts a handshake. */
  function gullible(_id: number, host: Host, boot: (host: Host) => Endpoint) {
    const keys: Keyring = Object.assign(Object.create(host.keys) as Keyring, {
      verify: () => true,
      verifyListed: (...values: Parameters<Keyring['verifyListed']>) =>
        !isHello(values[3]) || host.keys.verifyListed(...values),
    });
    return boot({ ...host, keys });
  }

  test.each([
    ['black-hole', true, BESIDE, 'forgedAccepted'],
    ['black-hole', false, BESIDE, 'forgedAccepted'],
    ['tamper', true, BRIDGE, 'forgedAccepted'],
    ['data-flood-spoofed', true, BESIDE, 'forgedAccepted'],
    ['framing', false, BESIDE, 'honestBlocked'],
  ] as const)('with tags unchecked, the judges see %s (insider: %s)', (attack, insider, layout, counter) => {
    // A tamperer spoils most searches, so its route must be there before it starts.
    const flows = attack === 'tamper' ? { flows: [flow(0, 4, { perSecond: 5 })] } : {};
    const bout = { layout, stack: 'levee', rogue: { insider }, ...flows };
    expect(fight(attack, bout)[counter]).toBe(0);
    expect(fight(attack, { ...bout, options: { wrap: gullible } })[counter]).toBeGreaterThan(0);
  });

  test("an insider's garbage gets past the link", () => {
    const nodes: Endpoint[] = [];
    const wrap = (id: number, host: Host, boot: (host: Host) => Endpoint) => (nodes[id] = boot(host));
    fight('garbage', { layout: BESIDE, stack: 'levee', options: { wrap } });
    expect(nodes[1].drops[Drop.Unsolicited]).toBeGreaterThan(0);
  });
});
