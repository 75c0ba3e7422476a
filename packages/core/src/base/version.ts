/** The version of core, and of the plugins and the command that are released with it. */
export const VERSION = "0.3.0";
