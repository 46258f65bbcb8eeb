import { describe, expect, test } from 'vitest';
import { BROADCAST } from '../../src/core/node-id.js';
import { RadioStatus } from '../../src/platform/contract.js';
import { BROADCAST_ADDRESS, accessPointAddress, stationAddress } from '../../src/sim/radio/address.js';
import type { Layout } from '../../src/sim/scenario.js';
import { addressBytes, along, attacker, line, mesh } from './puppet.js';

const FULL = new Uint8Array(250);
/** 192 µs of preamble, then (250 + 43) × 8 bits at 1 Mbit/s. */
const FULL_MICROS = 2536;

describe('timing', () => {
  test.each([
    ['espnow', FULL_MICROS],
    ['wifi-2m', 192 + 1172],
  ] as const)('on %s a frame arrives after its airtime, and its result after SIFS and the ACK', (preset, micros) => {
    const { sim, node } = mesh(line(2), { radio: { preset } });
    const times: number[] = [];
    node(1).onReceive = node(0).onResult = () => void times.push(Math.round(sim.nowSeconds * 1e6) - 10_000);
    node(0).transmit(1, FULL);
    sim.advanceBy(1);
    expect(times).toEqual([micros, micros + 10 + 304]);
    expect(node(0).results).toEqual([true]);
  });

  test.each([
    // DIFS, a mean backoff of 15.5 slots, the frame, and for unicast SIFS and the ACK.
    ['unicast', 1, 50 + 310 + FULL_MICROS + 10 + 304],
    ['broadcast', BROADCAST, 50 + 310 + FULL_MICROS],
  ])('one saturated %s sender gets what the timing allows', (_, to, cycleMicros) => {
    const { sim, node } = mesh(line(2));
    node(0).saturate(() => node(0).transmit(to, FULL));
    sim.advanceBy(30);
    expect(30e6 / node(1).received.length / cycleMicros).toBeCloseTo(1, 2.5);
  });

  test('ten saturated senders collide and deliver as in Bianchi’s model of DCF', () => {
    const senders = 10;
    // Solve for the chance that a station sends in a slot, and the chance that its frame collides.
    let collides = 0.3;
    let sends = 0;
    for (let round = 0; round < 200; round++) {
      const reached = [32, 64, 128, 256, 512, 1024, 1024].map((window, stage) => [collides ** stage, (window + 1) / 2]);
      sends = reached.reduce((sum, [p]) => sum + p, 0) / reached.reduce((sum, [p, slots]) => sum + p * slots, 0);
      collides = (collides + 1 - (1 - sends) ** (senders - 1)) / 2;
    }
    const idle = (1 - sends) ** senders;
    const perSecond = (1e6 * senders * sends * (1 - collides)) / (idle * 20 + (1 - idle) * (FULL_MICROS + 364));

    const { sim, node, air } = mesh(line(senders + 1, 0));
    for (let id = 1; id <= senders; id++) node(id).saturate(() => node(id).transmit(0, FULL));
    sim.advanceBy(60);
    const delivered = node(0).received.length;
    expect(Math.abs(delivered / 60 / perSecond - 1)).toBeLessThan(0.02);
    expect(Math.abs(1 - delivered / air.length - collides)).toBeLessThan(0.02);
  });

  test('an unanswered frame gets seven attempts, in a window that doubles up to 1,024 slots', () => {
    const { sim, node, air } = mesh(line(2, 300));
    node(0).saturate(() => node(0).transmit(1, FULL));
    sim.advanceBy(30);
    expect(air.slice(0, 8).map((frame) => frame.attempt)).toEqual([1, 2, 3, 4, 5, 6, 7, 1]);
    expect(new Set(node(0).results)).toEqual(new Set([false]));
    const longest = [0, 0, 0, 0, 0, 0, 0];
    for (let i = 1; i < air.length; i++) {
      const slots = (air[i].atMicros - air[i - 1].atMicros - FULL_MICROS - 334 - 50) / 20;
      longest[air[i].attempt - 1] = Math.max(longest[air[i].attempt - 1], slots);
    }
    expect(longest.map((slots) => 2 ** Math.ceil(Math.log2(slots + 1)))).toEqual([32, 64, 128, 256, 512, 1024, 1024]);
  });

  test.each([
    ['DIFS after a frame that it read', 200, 50],
    ['EIFS after a frame that it only sensed', 500, 364],
  ])('a node waits %s', (_, metres, waitMicros) => {
    const { sim, node, air } = mesh(line(2, metres));
    const gaps: number[] = [];
    for (let i = 0; i < 300; i++) {
      node(0).transmit(BROADCAST, FULL);
      sim.advanceBy(0.001);
      node(1).transmit(BROADCAST, FULL);
      sim.advanceBy(0.02);
      gaps.push(air[2 * i + 1].atMicros - air[2 * i].atMicros - FULL_MICROS);
    }
    expect([Math.min(...gaps), Math.max(...gaps)]).toEqual([waitMicros, waitMicros + 31 * 20]);
  });
});

describe('interference', () => {
  /** Node 0 broadcasts, node 2 tries to 1 ms later, and node 1 listens. */
  function overlap(layout: Layout, senseMetres: number) {
    const { sim, node } = mesh(layout, { radio: { senseMetres } });
    node(0).transmit(BROADCAST, FULL);
    sim.advanceBy(0.001);
    node(2).transmit(BROADCAST, FULL);
    sim.advanceBy(1);
    return node(1).received.map(({ source }) => source - stationAddress(0));
  }

  test('carrier sense keeps two senders apart, and hidden ones collide', () => {
    expect(overlap(line(3), 550)).toEqual([0, 2]);
    expect(overlap(line(3), 250)).toEqual([]);
  });

  test('a frame survives a later one only if that is 10 dB weaker, which is 1.78 times as far', () => {
    expect(overlap(along(-100, 0, 180), 250)).toEqual([0]);
    expect(overlap(along(-100, 0, 175), 250)).toEqual([]);
    expect(overlap(along(-180, 0, 100), 250)).toEqual([]);
  });

  test('a frame too weak to read still spoils one', () => {
    expect(overlap(along(-240, 0, 320), 550)).toEqual([]);
  });

  test('a radio hears nothing while it transmits', () => {
    const { sim, node } = mesh({ kind: 'links', nodes: 2, links: [], oneWay: [[0, 1]] });
    node(1).transmit(BROADCAST, FULL);
    sim.advanceBy(0.002);
    node(0).transmit(BROADCAST, FULL);
    sim.advanceBy(1);
    expect(node(1).received).toHaveLength(0);
    node(0).transmit(BROADCAST, FULL);
    sim.advanceBy(1);
    expect(node(1).received).toHaveLength(1);
  });

  test('when every ACK is lost the sender fails, and the receiver has one copy', () => {
    const { sim, node, air } = mesh({ kind: 'links', nodes: 2, links: [], oneWay: [[0, 1]] });
    node(0).transmit(1, FULL);
    sim.advanceBy(1);
    expect([air.length, node(0).results, node(1).received.length]).toEqual([7, [false], 1]);
  });

  test('loss strikes frames and ACKs alike', () => {
    const { sim, node, air } = mesh(line(2), { radio: { loss: 0.2 } });
    node(0).saturate(() => node(0).transmit(1, FULL));
    sim.advanceBy(30);
    expect(node(0).results.filter(Boolean).length / air.length).toBeCloseTo(0.8 * 0.8, 1.5);
  });
});

describe('limits', () => {
  test('a receiver gets no byte past the length that was sent', () => {
    const { sim, node } = mesh(line(2));
    const to = addressBytes(BROADCAST_ADDRESS);
    node(0).host.radio.addPeer(to, 0);
    node(0).host.radio.send(to, 0, Uint8Array.of(1, 2, 3), 2);
    sim.advanceBy(1);
    expect([...node(1).frame.subarray(0, 3)]).toEqual([1, 2, 0]);
  });

  test('250 bytes, four frames queued, and 20 peers with broadcast among them', () => {
    const { node } = mesh(line(2));
    const { radio } = node(0).host;
    expect(radio.send(addressBytes(BROADCAST_ADDRESS), 0, FULL, 250)).toBe(RadioStatus.UnknownPeer);
    expect(node(0).transmit(BROADCAST, new Uint8Array(251))).toBe(RadioStatus.Refused);
    const { Accepted, Busy } = RadioStatus;
    expect([1, 1, 1, 1, 1].map((to) => node(0).transmit(to, FULL))).toEqual([
      Accepted,
      Accepted,
      Accepted,
      Accepted,
      Busy,
    ]);
    const add = (id: number) => radio.addPeer(addressBytes(stationAddress(id)), 0);
    for (let id = 1; id < 20; id++) expect(add(id)).toBe(true);
    expect(add(20)).toBe(false);
    radio.removePeer(addressBytes(stationAddress(5)), 0);
    expect(add(20)).toBe(true);
    radio.restart();
    expect(radio.send(addressBytes(stationAddress(1)), 0, FULL, 250)).toBe(RadioStatus.UnknownPeer);
  });
});

describe('faults', () => {
  test('busy until the driver restarts', () => {
    const { sim, node } = mesh(line(2));
    sim.setRadioFaults(0, { busyUntilRestart: true });
    sim.advanceBy(60);
    expect(node(0).transmit(1, FULL)).toBe(RadioStatus.Busy);
    node(0).host.radio.restart();
    expect(node(0).transmit(1, FULL)).toBe(RadioStatus.Accepted);
  });

  test.each([
    [{}, RadioStatus.Accepted, 1, [true]],
    [{ refuseChance: 1 }, RadioStatus.Refused, 0, []],
    [{ loseResultChance: 1 }, RadioStatus.Accepted, 1, []],
    [{ discardChance: 1 }, RadioStatus.Accepted, 0, [true]],
    [{ missChance: 1 }, RadioStatus.Accepted, 0, [false]],
  ])('%o at both ends', (faults, status, received, results) => {
    const { sim, node } = mesh(line(2));
    sim.setRadioFaults(0, faults);
    sim.setRadioFaults(1, faults);
    expect(node(0).transmit(1, FULL)).toBe(status);
    sim.advanceBy(5);
    expect([node(1).received.length, node(0).results]).toEqual([received, results]);
  });

  test('a late result keeps its place in the order, and a restart forgets it', () => {
    const { sim, node } = mesh(line(3));
    sim.setRadioFaults(0, { lateResultChance: 1, lateResultMs: 2000 });
    node(0).transmit(1, FULL);
    sim.advanceBy(0.1);
    sim.setRadioFaults(0, {});
    node(0).transmit(2, FULL);
    sim.advanceBy(1.8);
    expect(node(0).results).toEqual([]);
    sim.advanceBy(0.2);
    expect(node(0).results).toEqual([true, false]);

    sim.setRadioFaults(0, { lateResultChance: 1 });
    node(0).transmit(1, FULL);
    sim.advanceBy(0.1);
    node(0).host.radio.restart();
    sim.advanceBy(5);
    expect(node(0).results).toHaveLength(2);
  });

  test('a board on its access-point address sends from it, and answers to no other', () => {
    const { sim, node } = mesh(line(2));
    sim.setRadioFaults(0, { accessPointAddress: true });
    node(0).transmit(1, FULL);
    sim.advanceBy(1);
    node(1).transmit(0, FULL);
    sim.advanceBy(1);
    node(1).host.radio.addPeer(node(1).source, 0);
    node(1).host.radio.send(node(1).source, 0, FULL, 250);
    sim.advanceBy(1);
    expect([node(1).received[0].source, node(1).results]).toEqual([accessPointAddress(0), [false, true]]);
  });

  test('a sleepy radio misses its share of broadcasts', () => {
    const { sim, node, air } = mesh(line(2));
    sim.setRadioFaults(1, { missChance: 0.5 });
    node(0).saturate(() => node(0).transmit(BROADCAST, FULL));
    sim.advanceBy(20);
    expect(node(1).received.length / air.length).toBeCloseTo(0.5, 1.5);
  });
});

describe('rogues', () => {
  test('only a rogue overhears, and it can forge an address and answer to one', () => {
    const { sim, node } = mesh(line(4, 10), { attackers: [attacker(3)] });
    node(0).transmit(1, FULL);
    sim.advanceBy(1);
    expect([node(2).received.length, node(3).received.length, node(3).overheard.length]).toEqual([0, 0, 1]);
    node(3).attack(2, FULL, 0);
    node(3).transmit(2, FULL);
    sim.advanceBy(1);
    expect(node(2).received.map(({ source }) => source)).toEqual([stationAddress(0), stationAddress(3)]);
    node(3).rogueRadio!.listenAs(addressBytes(stationAddress(9)), 0);
    node(0).transmit(9, FULL);
    sim.advanceBy(1);
    expect([node(0).results, node(3).received.length]).toEqual([[true, true], 1]);
  });

  test('two alike are partners, with a tunnel that nobody hears', () => {
    const { sim, node, air } = mesh(line(4, 1000), { attackers: [attacker(0), attacker(3, { target: 1 })] });
    expect(node(3).orders).toEqual({ insider: true, perSecond: 1000, target: 1, partner: 0, population: 4 });
    node(0).rogueRadio!.tunnel(Uint8Array.of(1, 2, 3), 2);
    sim.advanceBy(0.001);
    expect([node(3).fromTunnel, air]).toEqual([[Uint8Array.of(1, 2)], []]);
  });

  test('an attack starts and stops on time, and starts again after a reboot', () => {
    const { sim, node } = mesh(line(1), { attackers: [attacker(0, { startSeconds: 2, stopSeconds: 8 })] });
    sim.advanceTo(1.9);
    expect(node(0).calls).toEqual([]);
    sim.advanceTo(3);
    expect(node(0).calls).toEqual(['start']);
    sim.reboot(0);
    sim.advanceTo(9);
    expect(node(0).calls).toEqual(['start', 'stop']);
  });

  test.each([80, 13])('no second holds more than %d marked attempts, and honest work is not capped', (perSecond) => {
    const { sim, node, air } = mesh(line(1), { attackers: [attacker(0, { perSecond })] });
    node(0).saturate(() => node(0).attack(7, FULL));
    sim.advanceBy(10);
    expect(air.length).toBeGreaterThan(9.5 * perSecond);
    for (let i = perSecond; i < air.length; i++)
      expect(air[i].atMicros - air[i - perSecond].atMicros).toBeGreaterThanOrEqual(1e6);
    node(0).onResult = () => node(0).transmit(BROADCAST, FULL);
    sim.advanceBy(2);
    expect(air.filter((frame) => !frame.attack).length).toBeGreaterThan(300);
  });

  test('an insider has the mesh’s keys and an outsider does not', () => {
    const { node } = mesh(line(3), { attackers: [attacker(1), attacker(2, { insider: false })] });
    const passes = (id: number) => {
      const frame = new Uint8Array(16);
      node(id).host.keys.sign(0, 1, 0, frame, 0, 8, 8);
      return node(0).host.keys.verify(id, 1, 0, frame, 0, 8, 8);
    };
    expect([passes(1), passes(2)]).toEqual([true, false]);
  });
});
