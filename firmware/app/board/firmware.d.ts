/** What the firmware gives an application. firmware/shared/app-port.ts has the functions, and says what each does. */

declare function leveeAttach(
  deliver: (from: number, text: string, how: number) => boolean,
  notify: (event: number, subject: number, value: number) => void,
): number;
declare function leveePost(to: number, text: string, options: number): number;
declare function leveeTicket(): number;
declare function leveeNowMs(): number;
declare function leveeAlarm(delayMs: number, task: () => void): void;
declare function leveeOutput(pin: number): (high: boolean) => void;
declare function leveeInput(pin: number): () => boolean;
declare function leveeReport(event: string, text: string): void;
