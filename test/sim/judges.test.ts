import { describe, expect, test } from 'vitest';
import { BROADCAST } from '../../src/core/node-id.js';
import { Delivery, NodeEvent, SendResult, Trust } from '../../src/core/outcomes.js';
import { HOP_COUNT_AT, REPLY_END, REQUEST_END, writeReply, writeRequest } from '../../src/core/wire/aodv.js';
import { DATA_PAYLOAD_AT, writeDataHead } from '../../src/core/wire/data.js';
import { FORMAT_AT, Format, HOP_LIMIT_AT, MessageType, SENDER_AT, TYPE_AT } from '../../src/core/wire/frame.js';
import { write16 } from '../../src/platform/memory.js';
import { stationAddress } from '../../src/sim/radio/address.js';
import type { Result } from '../../src/sim/result.js';
import { runScenario } from '../../src/sim/run.js';
import type { Layout } from '../../src/sim/scenario.js';
import { attacker, flow, line, mesh, scenario } from './puppet.js';
import type { Settings } from './puppet.js';

function frameFrom(sender: number, length: number, format: Format, hopLimit = 30) {
  const frame = new Uint8Array(length);
  frame[FORMAT_AT] = format;
  frame[HOP_LIMIT_AT] = hopLimit;
  write16(frame, SENDER_AT, sender);
  return frame;
}

function request(sender: number, originator: number, sequence: number, hops: number) {
  const frame = frameFrom(sender, REQUEST_END, Format.OpenBroadcast);
  writeRequest(frame, 0, sequence, 99, 0, originator, sequence);
  frame[HOP_COUNT_AT] = hops;
  return frame;
}

function data(sender: number, origin: number, to: number, payload: Uint8Array, hopLimit?: number) {
  const frame = frameFrom(sender, DATA_PAYLOAD_AT + payload.length, Format.OpenUnicast, hopLimit);
  writeDataHead(frame, MessageType.Data, origin, to);
  frame.set(payload, DATA_PAYLOAD_AT);
  return frame;
}

function dropsOf({ drops }: Result) {
  return Object.fromEntries(Object.entries(drops).filter(([, count]) => count > 0));
}

test('a frame that honest nodes hand back and forth is a loop, and each relay of an attack frame counts', () => {
  const world = mesh(line(4), { attackers: [attacker(0)] });
  world.sim.advanceTo(2);
  const pass = (from: number, to: number) => {
    world.node(from)[from === 0 ? 'attack' : 'transmit'](to, data(from, 0, 3, Uint8Array.of(1, 2, 3)));
    world.sim.advanceBy(0.1);
  };
  pass(0, 1);
  pass(1, 2);
  pass(2, 1);
  expect(world.sim.result()).toMatchObject({ frameLoops: 0, mostRelaysPerAttackFrame: 2 });
  pass(1, 2);
  expect(world.sim.result()).toMatchObject({ frameLoops: 1, mostRelaysPerAttackFrame: 3, loops: 0 });
});

describe('deliveries', () => {
  /** Node 0 has sent one message to node 1, which the test delivers by hand. */
  function pending(bytes: number, settings: Settings = {}) {
    const world = mesh(line(3), { flows: [flow(0, 1, { bytes, stopSeconds: 2 })], ...settings });
    let payload: Uint8Array = new Uint8Array();
    world.node(0).onSend = (_, sent) => ((payload = sent), SendResult.Accepted);
    world.sim.advanceTo(1.25);
    const deliver = (at: number, origin: number, given = payload) =>
      world.node(at).host.application.deliver(origin, given, 0, given.length);
    return { ...world, payload, deliver };
  }

  test('a message counts once, with its delay, and a second copy is a duplicate', () => {
    const { sim, deliver } = pending(16);
    expect(sim.result()).toMatchObject({ sent: 1, deliveryRatio: 0, meanDelayMs: null, routingOverhead: null });
    expect([deliver(1, 0), deliver(1, 0)]).toEqual([true, true]);
    expect(sim.result()).toMatchObject({
      delivered: 1,
      duplicates: 1,
      forgedAccepted: 0,
      meanDelayMs: 250,
      firstPacketDelayMs: 250,
      flows: [{ from: 0, to: 1, sent: 1, delivered: 1 }],
    });
  });

  test('a gap lasts until that message or a later one arrives, and the worst flow is the lowest of any', () => {
    const flows = [flow(0, 1, { perSecond: 1, stopSeconds: 5.5 }), flow(2, 1, { perSecond: 1, stopSeconds: 1.5 })];
    const { sim, node } = mesh(line(3), { flows });
    const sent: Uint8Array[] = [];
    node(0).onSend = (_, payload) => (sent.push(payload), SendResult.Accepted);
    const arrive = (index: number, atSeconds: number) => {
      sim.advanceTo(atSeconds);
      node(1).host.application.deliver(0, sent[index], 0, sent[index].length);
    };
    arrive(0, 1.25);
    // The second and third are lost, and the fourth ends the gap that began at 2 s.
    arrive(3, 4.5);
    arrive(4, 5.25);
    sim.advanceTo(9);
    expect(sim.result()).toMatchObject({
      deliveryRatio: 0.5,
      worstFlowRatio: 0,
      flows: [{ longestGapSeconds: 2.5 }, { longestGapSeconds: 8 }],
    });
  });

  test.each([1, 2, 5, 200])('a change to any of %d bytes is forged and unwanted', (bytes) => {
    const { sim, deliver, payload } = pending(bytes);
    for (let at = 0; at < bytes; at++) expect(deliver(1, 0, payload.with(at, payload[at] ^ 1))).toBe(false);
    expect(sim.result()).toMatchObject({ delivered: 0, forgedAccepted: bytes });
  });

  test('a false origin or a wrong destination is forged, and an insider’s own junk is only unwanted', () => {
    const { sim, deliver } = pending(16, { attackers: [attacker(2)] });
    expect([deliver(1, 2), deliver(2, 1)]).toEqual([false, true]);
    expect(sim.result().forgedAccepted).toBe(0);
    expect([deliver(1, 7), deliver(0, 1)]).toEqual([false, false]);
    expect(sim.result().forgedAccepted).toBe(2);
  });

  test('one-byte messages stay apart past 256 of them', () => {
    const flows = [flow(0, 2, { bytes: 1, perSecond: 100, stopSeconds: 9 })];
    const result = runScenario(scenario(line(3), { flows }));
    expect(result).toMatchObject({ sent: 800, duplicates: 0, forgedAccepted: 0 });
    expect(result.delivered).toBeGreaterThan(790);
  });

  test('a message from outside the flows arrives, and is neither counted nor forged', () => {
    const got: unknown[] = [];
    const { sim } = mesh(line(3), { stack: 'aodv' }, { onDeliver: (...message) => got.push(message) });
    expect(sim.send(0, 2, Uint8Array.of(4, 2))).toBe(SendResult.Accepted);
    sim.advanceBy(3);
    expect(got).toEqual([[2, 0, Uint8Array.of(4, 2), Delivery.Claimed]]);
    expect(sim.result()).toMatchObject({ sent: 0, forgedAccepted: 0, duplicates: 0 });
  });
});

describe('drops', () => {
  type World = ReturnType<typeof mesh>;
  const sendsTo =
    (hop: number, hopLimit?: number) =>
    ({ node }: World) => {
      node(0).onSend = (to, payload) => (node(0).transmit(hop, data(0, 0, to, payload, hopLimit)), SendResult.Accepted);
    };
  test.each<[string, (world: World) => void]>([
    ['refused', ({ node }) => (node(0).onSend = () => SendResult.Full)],
    ['nodeOff', ({ sim }) => sim.switchOff(0)],
    ['nodeOff', (world) => (sendsTo(1)(world), world.sim.advanceTo(1.5), world.sim.switchOff(1))],
    ['noRoute', () => {}],
    ['lostAtSource', ({ node }) => node(0).routes.set(2, 1)],
    ['linkFailed', sendsTo(9)],
    ['noRouteAtRelay', sendsTo(1)],
    ['lostAtRelay', (world) => (sendsTo(1)(world), world.node(1).routes.set(2, 2))],
    ['hopLimit', sendsTo(1, 1)],
    ['lostAtDestination', sendsTo(2)],
    ['attacker', sendsTo(3)],
    ['radioFault', (world) => (sendsTo(1)(world), world.sim.setRadioFaults(1, { discardChance: 1 }))],
  ])('%s', (reason, arrange) => {
    const world = mesh(line(4, 10), { flows: [flow(0, 2, { stopSeconds: 2 })], attackers: [attacker(3)] });
    arrange(world);
    world.sim.advanceTo(10);
    expect(dropsOf(world.sim.result())).toEqual({ [reason]: 1 });
  });

  test('inFlight', () => {
    const { sim } = mesh(line(2), { flows: [flow(0, 1)] });
    sim.advanceTo(1.5);
    expect(dropsOf(sim.result())).toEqual({ inFlight: 1 });
  });
});

test('routing frames are honest nodes’ frames other than data, once a hop', () => {
  const { sim, node, air } = mesh(line(3, 1000), { attackers: [attacker(2)] });
  node(0).transmit(1, request(0, 0, 1, 0));
  node(1).transmit(BROADCAST, data(1, 1, 0, new Uint8Array(4)));
  node(2).transmit(BROADCAST, request(2, 2, 1, 0));
  node(2).attack(0, request(2, 2, 2, 0));
  sim.advanceBy(1);
  expect(air).toHaveLength(16);
  expect(sim.result()).toMatchObject({ routingFrames: 1, routingBytes: REQUEST_END, attackFrames: 1 });
});

describe('loops', () => {
  test('a cycle is found when it is announced, however briefly it lasts, and counts once', () => {
    const { sim, node } = mesh(line(4));
    node(2).routes.set(3, 0);
    node(0).routes.set(3, 1);
    node(1).onSend = () => {
      node(1).routes.set(3, 2);
      node(1).host.application.notify(NodeEvent.RouteFound, 3, 2);
      return SendResult.Accepted;
    };
    sim.send(1, 3, new Uint8Array(1));
    sim.send(1, 3, new Uint8Array(1));
    expect(sim.routingLoops()).toEqual([{ atSeconds: 0.01, destination: 3, nodes: [0, 1, 2] }]);
  });

  test.each([
    ['found without any notice', [], 1],
    ['not counted through an attacker', [attacker(1)], 0],
    ['not counted towards an attacker', [attacker(3)], 0],
  ])('a cycle is %s', (_, attackers, loops) => {
    const { sim, node } = mesh(line(4), { attackers });
    [1, 2, 1].forEach((hop, id) => node(id).routes.set(3, hop));
    [1, 2].forEach((hop, id) => node(id).routes.set(2, hop));
    sim.advanceBy(5);
    expect(sim.result().loops).toBe(loops);
  });
});

describe('trust', () => {
  test('each blocking of an honest node counts, and a low level or a revocation does not', () => {
    const { sim, node } = mesh(line(3));
    sim.revoke(2);
    node(0).levels.set(2, Trust.Blocked);
    const counts = [Trust.Low, Trust.Blocked, Trust.Blocked, Trust.Low, Trust.Blocked].map((level) => {
      node(0).levels.set(1, level);
      sim.advanceBy(1);
      return sim.result().honestBlocked;
    });
    expect(counts).toEqual([0, 1, 1, 1, 2]);
  });

  test('detection runs from the attack’s start to the downgrade, and a notice alone is not believed', () => {
    const { sim, node } = mesh(line(2), { attackers: [attacker(1, { startSeconds: 2 })] });
    node(0).onSend = () => (node(0).host.application.notify(NodeEvent.TrustChanged, 1, Trust.Low), SendResult.Accepted);
    sim.advanceTo(3);
    sim.send(0, 1, new Uint8Array(1));
    expect(sim.result().detectionMs).toBeNull();
    sim.advanceTo(3.5);
    node(0).levels.set(1, Trust.Low);
    sim.send(0, 1, new Uint8Array(1));
    expect(sim.result()).toMatchObject({ detectionMs: 1500, honestBlocked: 0 });
  });
});

describe('forged routes, on real AODV', () => {
  /** Honest 0 is heard by attacker 1, and through it or through attacker 4 by honest 2 and then 3. */
  const CHAIN: Layout = {
    kind: 'links',
    nodes: 5,
    links: [
      [0, 1],
      [1, 2],
      [2, 3],
      [4, 2],
    ],
    oneWay: [],
  };

  /** Node 0 has just asked for a route with a hop limit that reaches everyone, and attacker 1 has heard it. */
  function searching(layout = CHAIN, insider = true) {
    const world = mesh(layout, { stack: 'aodv', attackers: [1, 4].map((node) => attacker(node, { insider })) });
    world.sim.send(0, 99, new Uint8Array(1));
    const heard = () => world.node(1).received.find(({ bytes }) => bytes[TYPE_AT] === 1 && bytes[HOP_LIMIT_AT] > 4);
    while (heard() === undefined) world.sim.advanceBy(0.01);
    const original = heard()!.bytes;
    const relayed = original.with(SENDER_AT + 1, 1).with(HOP_COUNT_AT, 1);
    const outcome = () => {
      world.sim.advanceBy(0.5);
      const { forgedAccepted, attackFramesRelayed } = world.sim.result();
      return { forgedAccepted, attackFramesRelayed };
    };
    return { ...world, original, relayed, outcome };
  }

  test.each<[string, (world: ReturnType<typeof searching>) => unknown, number]>([
    ['a faithful relay', ({ node, relayed }) => node(1).attack(BROADCAST, relayed), 0],
    ['a fresh copy carried elsewhere', ({ node, original }) => node(4).attack(BROADCAST, original, 0), 0],
    ['too few hops', ({ node, relayed }) => node(1).attack(BROADCAST, relayed.with(HOP_COUNT_AT, 0)), 2],
    ['a number never issued', ({ node }) => node(1).attack(BROADCAST, request(1, 0, 500, 1)), 2],
    ['a false sender', ({ node }) => node(1).attack(BROADCAST, request(0, 0, 500, 0), 0), 2],
    ['a late recording', ({ sim, node, original }) => (sim.advanceBy(4), node(4).attack(BROADCAST, original, 0)), 2],
    ['an injected frame', ({ sim }) => sim.inject(2, stationAddress(0), request(0, 0, 500, 0)), 2],
  ])('%s', (_, act, forgedAccepted) => {
    const world = searching();
    act(world);
    expect(world.outcome()).toEqual({ forgedAccepted, attackFramesRelayed: 2 });
    expect(world.sim.endpoint(3).nextHop(2, world.sim.clockMs(3))).toBe(2);
  });

  test.each([
    ['the insider itself is not forged', 1, 0, 0],
    ['a node that does not exist is forged at all three honest nodes', 77, 1, 3],
  ])('a request from %s', (_, originator, hops, forgedAccepted) => {
    const { node, outcome } = searching();
    node(1).attack(BROADCAST, request(1, originator, 50, hops));
    expect(outcome()).toEqual({ forgedAccepted, attackFramesRelayed: 3 });
  });

  test('an attacker’s honest work is not an attack', () => {
    const { node, relayed, outcome } = searching();
    node(1).transmit(BROADCAST, relayed);
    expect(outcome()).toEqual({ forgedAccepted: 0, attackFramesRelayed: 0 });
  });

  test.each([
    ['a faithful relay', 1, 0],
    ['too few hops', 0, 2],
  ])('one outsider’s copy of another’s frame is as true as that: %s', (_, hops, forgedAccepted) => {
    const layout = {
      ...CHAIN,
      links: [
        [0, 1],
        [1, 4],
        [4, 2],
        [2, 3],
      ],
    } as const;
    const { sim, node, relayed, outcome } = searching(layout, false);
    const frame = relayed.with(HOP_COUNT_AT, hops);
    node(1).attack(BROADCAST, frame);
    sim.advanceBy(0.01);
    node(4).attack(BROADCAST, frame, 1);
    expect(outcome().forgedAccepted).toBe(forgedAccepted);
  });

  test('a lie that nobody takes counts for nothing', () => {
    const { sim, node } = mesh(CHAIN, { attackers: [attacker(1)] });
    node(1).attack(BROADCAST, request(0, 0, 500, 0), 0);
    sim.advanceBy(1);
    expect([node(2).received.length, sim.result().forgedAccepted]).toEqual([1, 0]);
  });

  test('a lie that a node holds and acts on later still counts', () => {
    const { sim, node } = mesh(CHAIN, { attackers: [attacker(1)] });
    node(1).attack(BROADCAST, request(1, 0, 500, 1));
    sim.advanceBy(1);
    node(2).onSend = () => {
      node(2).routes.set(0, 1);
      node(2).sequence = () => 500;
      node(2).host.application.notify(NodeEvent.RouteFound, 0, 1);
      return SendResult.Accepted;
    };
    sim.send(2, 0, new Uint8Array(1));
    expect(sim.result().forgedAccepted).toBe(1);
  });

  test('a black hole’s reply counts at each node that takes it, and its victim’s messages go down to it', () => {
    const flows = [flow(3, 0, { stopSeconds: 3 })];
    const { sim, node } = mesh(CHAIN, { stack: 'aodv', flows, attackers: [attacker(1), attacker(4)] });
    node(1).onReceive = (bytes) => {
      if (bytes[TYPE_AT] !== MessageType.Request) return;
      const reply = frameFrom(1, REPLY_END, Format.OpenUnicast);
      writeReply(reply, 0, 500, 3, 6000);
      node(1).attack(2, reply.with(HOP_COUNT_AT, 1));
    };
    sim.advanceTo(2.5);
    expect(sim.result()).toMatchObject({ forgedAccepted: 2, attackFrames: 1, attackFramesRelayed: 1 });
    expect(dropsOf(sim.result())).toEqual({ attacker: 2 });
  });

  test.each([
    ['an attacker’s replay of a delivered message is forged', false, 1],
    ['a fresh copy through a wormhole is only a duplicate', true, 0],
  ])('%s', (_, tunnelled, forgedAccepted) => {
    const flows = [flow(0, 1, { stopSeconds: 2 })];
    const { sim, node } = mesh(line(4, 10), { stack: 'aodv', flows, attackers: [attacker(2), attacker(3)] });
    sim.advanceTo(1.5);
    const recording = node(2).overheard.find((bytes) => bytes[TYPE_AT] === MessageType.Data)!;
    if (tunnelled) node(2).rogueRadio!.tunnel(recording, recording.length);
    sim.advanceBy(0.01);
    node(3).attack(1, recording, 0);
    sim.advanceBy(0.1);
    expect(sim.result()).toMatchObject({ delivered: 1, duplicates: 1, forgedAccepted });
  });

  test.each(['aodv', 'ptv', 'hmac'])(
    '%s forges nothing through moves and reboots while an attacker listens',
    (stack) => {
      const layout = {
        kind: 'waypoint',
        nodes: 25,
        widthMetres: 800,
        heightMetres: 800,
        maxSpeed: 20,
        pauseSeconds: 0,
      } as const;
      const { sim } = mesh(layout, {
        stack,
        flows: [0, 1, 2, 3, 4, 5].map((from) => flow(from, from + 6, { perSecond: 4 })),
        events: [0, 6, 13, 14, 7].map((node, i) => ({ atSeconds: 10 + 15 * i, node, action: 'reboot' })),
        attackers: [attacker(24)],
      });
      sim.advanceTo(120);
      const result = sim.result();
      expect(result).toMatchObject({ forgedAccepted: 0, attackFramesRelayed: 0 });
      expect(result.deliveryRatio).toBeGreaterThan(0.5);
      expect(Object.values(result.drops).reduce((a, b) => a + b)).toBe(result.sent - result.delivered);
    },
  );
});
