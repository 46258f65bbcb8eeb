/** The input is a script for a running mesh: an insider's frames with valid tags, amid traffic, faults and time. */
import { MESSAGE_BYTES, TRANSFER_MS } from '../../../../src/core/limits.js';
import { BROADCAST } from '../../../../src/core/node-id.js';
import { SendOption } from '../../../../src/core/outcomes.js';
import { REVOCATION_SECRET_BYTES } from '../../../../src/platform/contract.js';
import { Random } from '../../../../src/sim/random.js';
import { Arena, HEARS, HONEST, INSIDER, REVOCABLE, STRICT } from '../arena.js';
import type { Equip } from '../arena.js';
import { Forger, KINDS } from '../forger.js';
import { Input } from '../input.js';
import { snapshot } from '../snapshot.js';
import type { Target } from '../target.js';

export enum Step {
  Forge,
  /** The same frame again and again, with one byte counting up. */
  Flood,
  /** The same frame again and again, with one value put in each of its bytes in turn. */
  Sweep,
  /** An outsider's: the tags are left as they were. */
  Replay,
  Wait,
  Send,
  /** Messages at a steady pace, so that receipts are missed and probes start. */
  Flow,
  Mute,
  Break,
  Refuse,
  /** A radio keeps its frame during the next few steps, so that the queues fill. */
  Stall,
  Reboot,
  Revoke,
}

/** Most steps are frames. */
const STEPS = [...Object.values(Step).filter((step) => typeof step === 'number'), ...Array<Step>(5).fill(Step.Forge)];
/** One of them is not there. */
const DESTINATIONS = [...HONEST, INSIDER, REVOCABLE + 1, BROADCAST];
const OPTIONS = [SendOption.None, SendOption.Copies, SendOption.Trace, SendOption.Reliable];
const LENGTHS = [4, 20, 171, 200, 209, 400, MESSAGE_BYTES];
const WAITS_MS = [1, 10, 50, 200, 500, 1000, 3000, 9000];
/** Enough for the longest timer but suspicion's. Time is what a run costs. */
const LONGEST_RUN_MS = TRANSFER_MS + 5000;
const MOST_FLOOD_FRAMES = 40;
/** So that what the last frame has left waiting is served. */
const LAST_WAIT_MS = 120;
const SWEPT_BYTES = 48;
const RANDOM_SEEDS = 48;

class Play {
  readonly forger = new Forger();
  readonly arena: Arena;
  private readonly endMs: number;

  /** Leaves routes, trails and a frame of each kind to start from, some of the insider's not yet delivered. */
  constructor(stack: string, equip: Equip) {
    const arena = (this.arena = new Arena(stack, (from, frame) => this.forger.hear(from, frame), equip));
    arena.advance(3000);
    arena.send(INSIDER, BROADCAST, 20, SendOption.None);
    for (const options of [SendOption.Reliable, SendOption.Trace]) {
      for (const [from, to] of [
        [0, 3],
        [INSIDER, 2],
        [1, INSIDER],
      ]) {
        arena.send(from, to, 20, options);
        arena.advance(700);
      }
    }
    arena.nodes[2].reboot();
    arena.nodes[INSIDER].deaf.add(3);
    arena.muted = true;
    arena.send(0, 3, 4, SendOption.None);
    arena.send(1, 3, 4, SendOption.None);
    arena.advance(1200);
    arena.send(0, 3, 4, SendOption.None);
    arena.nodes[INSIDER].deaf.clear();
    arena.send(2, INSIDER, 4, SendOption.None);
    arena.send(1, INSIDER, 400, SendOption.Reliable);
    arena.send(INSIDER, 0, 400, SendOption.Reliable);
    this.revoke(INSIDER);
    arena.advance(100);
    arena.muted = false;
    this.endMs = arena.nowMs + LONGEST_RUN_MS;
  }

  step(input: Input) {
    const { arena, forger } = this;
    const step = input.pick(STEPS);
    const node = arena.nodes[input.pick(step <= Step.Sweep ? HEARS[INSIDER] : [...HONEST, INSIDER])];
    if (step === Step.Forge) this.speak(node.id, forger.compose(input));
    else if (step === Step.Flood) this.flood(node.id, input);
    else if (step === Step.Sweep) this.sweep(node.id, input);
    else if (step === Step.Flow) this.flow(node.id, input);
    else if (step === Step.Replay)
      arena.inject(input.pick(HEARS[node.id]), node.id, forger.edit(input, [...forger.recall(input)]));
    else if (step === Step.Wait) this.wait(input.pick(WAITS_MS));
    else if (step === Step.Send)
      arena.send(node.id, input.pick(DESTINATIONS), input.pick(LENGTHS), input.pick(OPTIONS));
    else if (step === Step.Mute) arena.muted = !arena.muted;
    else if (step === Step.Break) toggle(node.deaf, input.pick(HEARS[node.id]));
    else if (step === Step.Refuse) node.wanted = !node.wanted;
    else if (step === Step.Stall) node.stall(() => this.steps(input, 1 + input.below(4)));
    else if (step === Step.Revoke) this.revoke(node.id);
    else if (node.id !== INSIDER) node.reboot();
  }

  steps(input: Input, most: number) {
    for (let count = 0; count < most && !input.isOver; count++) this.step(input);
  }

  private speak(to: number, message: Uint8Array) {
    this.arena.inject(INSIDER, to, this.forger.seal(message, to, this.arena.nowMs));
  }

  private flood(to: number, input: Input) {
    const [frames, at, gapMs] = [input.below(MOST_FLOOD_FRAMES), input.byte(), input.below(64)];
    const message = this.forger.compose(input);
    for (let sent = 0; sent < frames; sent++) {
      message[at % message.length]++;
      this.speak(to, message.slice());
      this.wait(gapMs);
    }
  }

  private sweep(to: number, input: Input) {
    const [value, last] = [input.byte(), input.byte()];
    const message = this.forger.compose(input);
    // Backwards, and from a chosen place, since the first that passes may use up what it answers.
    for (let at = Math.min(last, message.length - 1); at >= Math.max(0, last - SWEPT_BYTES); at--)
      this.speak(to, message.with(at, value));
  }

  private flow(from: number, input: Input) {
    const [to, options, gapMs] = [input.pick(DESTINATIONS), input.pick(OPTIONS), input.pick(WAITS_MS)];
    for (let left = input.below(MOST_FLOOD_FRAMES); left > 0; left--) {
      this.arena.send(from, to, LENGTHS[0], options);
      this.wait(gapMs);
    }
  }

  private wait(ms: number) {
    this.arena.advance(Math.max(0, Math.min(ms, this.endMs - this.arena.nowMs)));
  }

  private revoke(at: number) {
    const { endpoint, clockMs } = this.arena.nodes[at];
    endpoint.revoke(REVOCABLE, new Uint8Array(REVOCATION_SECRET_BYTES), clockMs);
    this.arena.advance(0);
  }
}

function toggle(set: Set<number>, member: number) {
  if (!set.delete(member)) set.add(member);
}

/** Each kind of frame swept at each neighbour, each flow with and without a dropper, and some noise. */
function seeds() {
  const sweeps = KINDS.flatMap((_, kind) =>
    HEARS[INSIDER].flatMap((_, to) =>
      [0, 1, 2].flatMap((age) => [1, 0xff].map((value) => [Step.Sweep, to, value, SWEPT_BYTES, kind, age])),
    ),
  );
  const flows = [0, 1].flatMap((from) =>
    OPTIONS.flatMap((_, option) => {
      const flow = [Step.Flow, from, 3, option, WAITS_MS.indexOf(500), 24];
      return [flow, [Step.Mute, 0, ...flow]];
    }),
  );
  const random = new Random(1, 'seeds');
  const noise = () => Array.from({ length: 48 }, () => random.below(random.below(2) === 0 ? 256 : 16));
  return [...sweeps, ...flows, ...Array.from({ length: RANDOM_SEEDS }, noise)].map((script) => Uint8Array.from(script));
}

export function frames(stack: string, equip = STRICT): Target {
  const play = new Play(stack, equip);
  // Starting afresh would cost many times what most inputs do.
  const restore = snapshot(play);
  return {
    covers: /^src\/core\//,
    longestBytes: 256,
    seeds,
    run: (bytes) => {
      restore();
      play.steps(new Input(bytes), Infinity);
      play.arena.advance(LAST_WAIT_MS);
      play.arena.inspect();
    },
  };
}
