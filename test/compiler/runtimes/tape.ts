/** One life of a node on Node, from boot to power-off, with all that went in and all that came out. */
import type { Endpoint } from '../../../src/core/endpoint.js';
import { DROP_REASONS } from '../../../src/core/outcomes.js';
import { ADDRESS_BYTES } from '../../../src/platform/contract.js';
import type { Bytes, Host } from '../../../src/platform/contract.js';
import { Call, Effect } from './marks.js';

export function slice(from: Bytes, at: number, length: number) {
  return Array.from({ length }, (_, i) => from[at + i]);
}

const counted = (from: Bytes, at: number, length: number) => [length, ...slice(from, at, length)];

export class TapedNode {
  readonly input: number[];
  readonly output: number[] = [];
  readonly node: Endpoint;

  constructor(
    readonly id: number,
    nowMs: number,
    host: Host,
    create: (host: Host) => Endpoint,
  ) {
    this.input = [id, nowMs];
    this.node = create(this.tap(host));
  }

  receive(source: number[], frame: number[], nowMs: number) {
    Object.assign(this.node.source, source);
    Object.assign(this.node.frame, frame);
    this.call([Call.Receive, nowMs, source.length, ...source, frame.length, ...frame], () =>
      this.node.receive(frame.length, nowMs),
    );
  }

  sendResult(acknowledged: boolean, nowMs: number) {
    this.call([Call.SendResult, nowMs, Number(acknowledged)], () => this.node.sendResult(acknowledged, nowMs));
  }

  tick(nowMs: number) {
    this.call([Call.Tick, nowMs], () => this.node.tick(nowMs));
  }

  send(to: number, payload: Uint8Array, nowMs: number, options: number) {
    this.call([Call.Send, nowMs, to, payload.length, ...payload, options], () =>
      this.output.push(this.node.send(to, payload, payload.length, nowMs, options)),
    );
  }

  broadcast(payload: Uint8Array, nowMs: number) {
    this.call([Call.Broadcast, nowMs, 0, payload.length, ...payload], () =>
      this.output.push(this.node.broadcast(payload, payload.length, nowMs)),
    );
  }

  revoke(node: number, secret: Uint8Array, nowMs: number) {
    this.call([Call.Revoke, nowMs, node, secret.length, ...secret], () =>
      this.output.push(Number(this.node.revoke(node, secret, nowMs))),
    );
  }

  inspect(other: number, nowMs: number) {
    const { node } = this;
    this.call([Call.Inspect, nowMs, other, 0], () =>
      this.output.push(node.nextHop(other, nowMs), node.hopCount(other), node.sequence(other), node.trust(other)),
    );
  }

  end() {
    this.input.push(Call.End);
    this.output.push(...counted(this.node.drops, 0, DROP_REASONS));
  }

  private call(input: number[], run: () => void) {
    this.input.push(...input);
    run();
    this.output.push(this.node.deadlineMs());
  }

  private effect<T extends number | boolean | void>(output: number[], answer: T): T {
    this.output.push(...output);
    if (answer !== undefined) this.input.push(Number(answer));
    return answer;
  }

  private tap({ radio, keys, storage, entropy, application }: Host): Host {
    const address = (from: Bytes, at: number) => counted(from, at, ADDRESS_BYTES);
    return {
      keys,
      radio: {
        send: (to, at, frame, length) =>
          this.effect(
            [Effect.Send, ...address(to, at), ...counted(frame, 0, length)],
            radio.send(to, at, frame, length),
          ),
        addPeer: (peer, at) => this.effect([Effect.AddPeer, ...address(peer, at)], radio.addPeer(peer, at)),
        removePeer: (peer, at) => this.effect([Effect.RemovePeer, ...address(peer, at)], radio.removePeer(peer, at)),
        restart: () => this.effect([Effect.Restart], radio.restart()),
      },
      storage: {
        read: (record, into) => {
          const length = this.effect([Effect.Read, record], storage.read(record, into));
          this.input.push(...slice(into, 0, length));
          return length;
        },
        write: (record, from, length) =>
          this.effect([Effect.Write, record, ...counted(from, 0, length)], storage.write(record, from, length)),
      },
      entropy: { below: (bound) => this.effect([Effect.Random, bound], entropy.below(bound)) },
      application: {
        deliver: (origin, frame, at, length, how) =>
          this.effect(
            [Effect.Deliver, origin, how, ...counted(frame, at, length)],
            application.deliver(origin, frame, at, length, how),
          ),
        notify: (event, subject, value) =>
          this.effect([Effect.Notify, event, subject, value], application.notify(event, subject, value)),
      },
    };
  }
}
