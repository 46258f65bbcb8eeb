/** The rules of a scenario that span several values. */
import { MESSAGE_BYTES } from '../../../src/core/limits.js';
import { CPUS } from '../../../src/sim/presets.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker, Flow, Layout, NodePair, Scenario } from '../../../src/sim/scenario.js';
import { InputError, count } from '../../input-error.js';
import { refusal, within } from './check.js';
import type { Place } from './check.js';
import { LIMITS } from './limits.js';
import { longestMessage } from './payload.js';

/** `flowPlaces` has one place for each flow, which may lie in a flow file. */
export function checkConsistency(scenario: Scenario, place: Place, flowPlaces: readonly Place[]): void {
  const { layout, radio } = scenario;
  const nodes = nodeCount(layout);
  checkLayout(layout, nodes, within(place, 'layout'));
  checkCpu(scenario.cpu, nodes, within(place, 'layout'));
  if (radio.senseMetres < radio.rangeMetres) {
    const rule = `it must be at least rangeMetres, ${radio.rangeMetres}: a radio senses whatever it can receive`;
    throw refusal(place(['radio', 'senseMetres']), radio.senseMetres, rule);
  }
  checkFlows(scenario, nodes, flowPlaces);
  checkAttackers(scenario.attackers, nodes, within(place, 'attackers'));
  checkGroups(scenario.groups ?? [], nodes, within(place, 'groups'));
  for (const [index, event] of scenario.events.entries()) checkNode(event.node, nodes, place, 'events', index, 'node');
}

function checkNode(node: number, nodes: number, place: Place, ...path: PropertyKey[]): void {
  if (node >= nodes) throw refusal(place(path), node, `the layout's node ids run from 0 to ${nodes - 1}`);
}

function checkPeriod({ startSeconds, stopSeconds }: Flow | Attacker, place: Place): void {
  if (stopSeconds < startSeconds) {
    throw refusal(place(['stopSeconds']), stopSeconds, `it cannot come before startSeconds, ${startSeconds}`);
  }
}

function checkLayout(layout: Layout, nodes: number, place: Place): void {
  if (nodes > LIMITS.nodes) {
    throw new InputError(`${place([])} has ${count(nodes)} nodes, but the limit is ${count(LIMITS.nodes)}.`);
  }
  if (layout.kind !== 'links') return;
  const twoWay = new Set(layout.links.flatMap(([a, b]: NodePair): number[] => [a * nodes + b, b * nodes + a]));
  for (const key of ['links', 'oneWay'] as const) {
    for (const [index, pair] of layout[key].entries()) {
      for (const end of [0, 1]) checkNode(pair[end], nodes, place, key, index, end);
      if (pair[0] === pair[1]) throw refusal(place([key, index]), pair, 'a link needs two different nodes');
      if (key === 'oneWay' && twoWay.has(pair[0] * nodes + pair[1])) {
        throw refusal(place([key, index]), pair, '"links" has that pair hearing each other. Keep one of the two');
      }
    }
  }
}

function checkCpu(cpu: string, nodes: number, place: Place): void {
  const { mostNodes = Infinity } = CPUS[cpu];
  if (nodes <= mostNodes) return;
  throw new InputError(
    `${place([])} has ${count(nodes)} nodes, but ${cpu} holds ${mostNodes} ids. Use fewer nodes, or the cpu "ideal".`,
  );
}

function checkFlows(scenario: Scenario, nodes: number, places: readonly Place[]): void {
  const mostBytes = longestMessage(scenario);
  let messages = 0;
  for (const [index, flow] of scenario.flows.entries()) {
    const place = places[index];
    for (const key of ['from', 'to'] as const) checkNode(flow[key], nodes, place, key);
    if (flow.from === flow.to) throw refusal(place(['to']), flow.to, 'a flow cannot go from a node to itself');
    checkPeriod(flow, place);
    if (flow.reliable && flow.bytes > MESSAGE_BYTES)
      throw refusal(place(['bytes']), flow.bytes, `a reliable message holds at most ${MESSAGE_BYTES} bytes`);
    if (flow.bytes > mostBytes) {
      const { stack, radio } = scenario;
      const rule = `the ${stack} stack carries at most ${mostBytes} bytes in a message on the ${radio.preset} radio`;
      throw refusal(place(['bytes']), flow.bytes, rule);
    }
    messages += Math.max(0, Math.min(flow.stopSeconds, scenario.seconds) - flow.startSeconds) * flow.perSecond;
    if (messages > LIMITS.messages) {
      const rule = `that takes the run past the limit of ${count(LIMITS.messages)} messages. Lower it, or "seconds"`;
      throw refusal(place(['perSecond']), flow.perSecond, rule);
    }
  }
}

function checkAttackers(attackers: readonly Attacker[], nodes: number, listPlace: Place): void {
  const seen = new Set<number>();
  for (const [index, attacker] of attackers.entries()) {
    const place = within(listPlace, index);
    checkNode(attacker.node, nodes, place, 'node');
    if (seen.has(attacker.node)) {
      throw refusal(place(['node']), attacker.node, 'that node is already an attacker, and a node runs one attack');
    }
    seen.add(attacker.node);
    checkPeriod(attacker, place);
    for (const key of ['target', 'partner'] as const) {
      const other = attacker[key];
      if (other !== undefined) checkNode(other, nodes, place, key);
      if (other === attacker.node) throw refusal(place([key]), other, 'it must be a node other than the attacker');
    }
  }
}

function checkGroups(groups: readonly (readonly number[])[], nodes: number, place: Place): void {
  const seen = new Set<number>();
  for (const [group, members] of groups.entries()) {
    for (const [index, node] of members.entries()) {
      checkNode(node, nodes, place, group, index);
      if (seen.has(node)) throw refusal(place([group, index]), node, 'that node is listed already, and has one group');
      seen.add(node);
    }
  }
}
