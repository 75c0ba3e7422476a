/** The version of the command, and of the plugins that are released with it. */
export const VERSION = "0.1.0";
