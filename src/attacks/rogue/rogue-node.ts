import { NONE } from '../../core/node-id.js';
import { MeshNode } from '../../core/node.js';
import type { SendOption, SendResult } from '../../core/outcomes.js';
import { messageEnd } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import type { Attack } from '../attack.js';
import type { Rogue } from '../contract.js';
import { RETRY_MS } from '../limits.js';
import type { Kit } from './kit.js';
import type { Interceptor } from './tap.js';

/** The real stack, with an attack's hooks before its link, after its link, and between it and the radio. */
export class RogueNode extends MeshNode implements Rogue, Interceptor {
  protected attacking = false;
  private actAtMs = 0;

  constructor(
    private readonly kit: Kit,
    private readonly attack: Attack,
  ) {
    super(kit.stack);
    kit.tap.interceptor = this;
  }

  start(nowMs: number): void {
    this.node.nowMs = nowMs;
    this.attacking = true;
    this.actAtMs = nowMs;
    this.kit.voice.start(this.attack.bursts());
    this.settle();
  }

  stop(nowMs: number): void {
    this.node.nowMs = nowMs;
    this.attacking = false;
    this.kit.voice.stop();
  }

  override receive(length: number, nowMs: number): void {
    if (this.listen(length, true, nowMs)) super.receive(length, nowMs);
    this.settle();
  }

  overhear(length: number, nowMs: number): void {
    if (this.listen(length, false, nowMs)) this.kit.dialect.overhear(length);
    this.settle();
  }

  tunnelled(length: number, nowMs: number): void {
    this.node.nowMs = nowMs;
    if (this.attacking) this.attack.tunnelled(length);
    this.settle();
  }

  override sendResult(acknowledged: boolean, nowMs: number): void {
    const hop = this.kit.voice.ownHop;
    this.node.nowMs = nowMs;
    if (!this.kit.tap.takeResult()) super.sendResult(acknowledged, nowMs);
    else if (this.attacking && !acknowledged && hop !== NONE) this.attack.failed(hop);
    this.settle();
  }

  override tick(nowMs: number): void {
    super.tick(nowMs);
    this.settle();
  }

  override send(to: number, payload: Bytes, length: number, nowMs: number, options: SendOption): SendResult {
    const result = super.send(to, payload, length, nowMs, options);
    // An application may send from inside `receive`, so the frame in hand must survive until the tick.
    if (this.attacking) this.node.armTimer(nowMs);
    return result;
  }

  intercepts(frame: Bytes, length: number, to: number): boolean {
    return this.attacking && this.attack.intercept(frame, messageEnd(frame, length), to);
  }

  protected override handle(): void {
    if (!this.attacking || (!this.kit.dialect.isEcho() && this.attack.serve())) super.handle();
    if (this.attacking) this.attack.served();
  }

  /** Returns whether the frame goes on to the link. */
  private listen(length: number, addressed: boolean, nowMs: number): boolean {
    this.node.nowMs = nowMs;
    if (!this.kit.heard.read(length)) return true;
    this.kit.heard.note();
    if (!this.attacking) return true;
    if (!this.attack.hear(length, addressed)) return false;
    // A rogue that cannot join gets nothing through its link, so its attack works on unverified frames.
    if (!this.kit.dialect.joins && this.kit.heard.isHonest(this.node.sender)) this.attack.serve();
    return true;
  }

  /** Ends each call, once the frame in hand is done with. */
  private settle(): void {
    const node = this.node;
    const voice = this.kit.voice;
    this.acknowledgeIntercepted();
    if (!this.attacking || !voice.isReady()) return;
    if (voice.isSilent() && node.isDueElseArm(this.actAtMs)) {
      const pauseMs = this.attack.act();
      this.actAtMs = node.after(pauseMs === 0 && voice.isSilent() ? RETRY_MS : pauseMs);
      node.isDueElseArm(this.actAtMs);
      this.acknowledgeIntercepted();
    }
    if (!voice.isSilent()) voice.speak();
  }

  private acknowledgeIntercepted(): void {
    while (this.kit.tap.intercepted) {
      this.kit.tap.intercepted = false;
      this.stack.transmitter.complete(true);
    }
  }
}
