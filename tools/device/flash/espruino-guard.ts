/**
 * The file that keeps strangers from an Espruino board's prompt, and so from its keys. The release 2v29 starts an open
 * access point, and Espruino on an ESP32 or S3 serves Telnet with no password.
 *
 * Espruino runs this file at every start and after `reset()`, so it also covers a board whose upload was cut off.
 */
export const GUARD_FILE = '.boot3';

/** Tells Levee's file, of any version, from a user's. */
export const GUARD_MARK = '//levee\n';

const STOP_ACCESS_POINT = "require('Wifi').stopAP()";

/**
 * An access point that `Wifi.save()` has kept starts after the start-up files, so a timer stops it again. Its code is a
 * string, since a function would stay in flash, where Levee's start may move it.
 */
export const GUARD_CODE =
  GUARD_MARK +
  "if(process.env.MODULES.indexOf('TelnetServer')>=0)require('TelnetServer').setOptions({mode:'off'});" +
  `if(process.env.MODULES.indexOf('Wifi')>=0){${STOP_ACCESS_POINT};setTimeout("${STOP_ACCESS_POINT}",0)}`;
