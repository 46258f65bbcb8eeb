/**
 * Other files ask for their modules as they load, and `require` throws if one is missing. So a bundle's first act is to
 * call `checkModules`, which puts an empty module in the place of a missing one until the board has said so.
 */

/** The name of a module that this firmware lacks, or nothing. */
export let missingModule = '';

export function checkModules(names: readonly string[]): void {
  for (let i = 0; i < names.length; i++) {
    try {
      require(names[i]);
    } catch {
      missingModule = names[i];
      Modules.addCached(missingModule, '');
    }
  }
}
