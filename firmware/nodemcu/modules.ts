/** The modules that Levee needs in NodeMCU's firmware, beside Lua's own libraries and `console` or `uart`. */
export const NODEMCU_MODULES = 'crypto espnow file gpio node sodium time tmr wifi';
