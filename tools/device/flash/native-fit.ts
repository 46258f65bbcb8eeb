/** Holds an order to what a native board can do. Its stack, its attack and its tables were fixed with its library. */
import type { Plan, RoguePlan } from '../../image/request.js';
import { InputError } from '../../input-error.js';
import type { Library } from './uploader.js';

/** The options of `levee flash` that say what goes into a bundle, each with what to do instead. */
const BUNDLE_OPTIONS = {
  app: 'Its sketch is its application. Upload that with Arduino, PlatformIO or ESP-IDF, or give its .bin file to --image.',
  led: 'Give it to "levee build", since the LED is part of the library.',
  wifi: 'It uses ESP-NOW, which needs no network, so leave --wifi out.',
};

export function checkNativeOptions(options: Partial<Record<keyof typeof BUNDLE_OPTIONS, string>>): void {
  for (const [name, fix] of Object.entries(BUNDLE_OPTIONS)) {
    if (options[name as keyof typeof BUNDLE_OPTIONS] !== undefined)
      throw new InputError(`--${name} is not for flashing a native board. ${fix}`);
  }
}

function rogueFlags(rogue: RoguePlan | undefined): string {
  return rogue === undefined ? '' : ` --rogue ${rogue.attack}${rogue.insider ? '' : ' --outsider'}`;
}

function describeRole(rogue: RoguePlan | undefined): string {
  return rogue === undefined ? 'no rogue' : `a ${rogue.attack} rogue, as an ${rogue.insider ? 'insider' : 'outsider'}`;
}

/** The command that builds a library for this plan. */
function buildCommand({ board, stack, capacity, rogue }: Plan): string {
  const stackFlag = stack === 'levee' ? '' : ` --stack ${stack}`;
  const capacityFlag = capacity > board.tables.capacity ? ` --capacity ${capacity}` : '';
  return `levee build --board ${board.name}${stackFlag}${capacityFlag}${rogueFlags(rogue)} --out DIR`;
}

/** A bench names the `sketch`, since it has several boards. Its scenario leaves no option that would keep the sketch. */
export function checkLibrary(library: Library | undefined, plan: Plan, sketch?: string): void {
  if (library === undefined) return;
  const refuse = (fault: string, keeping?: string): never => {
    const keep = sketch === undefined && keeping !== undefined ? ` To keep the sketch as it is, ${keeping}.` : '';
    throw new InputError(
      `the library in ${sketch ?? "this board's sketch"} ${fault}. Build one with "${buildCommand(plan)}", and upload the sketch ` +
        `again with that.${keep}`,
    );
  };
  if (plan.capacity > library.mostCapacity)
    refuse(`holds ${library.mostCapacity} ids, and this mesh has ${plan.capacity}`);
  if (library.stack !== plan.stack) refuse(`runs ${library.stack}, not ${plan.stack}`, `give --stack ${library.stack}`);
  if (rogueFlags(library.rogue) !== rogueFlags(plan.rogue)) {
    refuse(
      `is ${describeRole(library.rogue)}, and the board is to be ${describeRole(plan.rogue)}`,
      library.rogue === undefined ? 'leave --rogue out' : `give just${rogueFlags(library.rogue)}`,
    );
  }
}
