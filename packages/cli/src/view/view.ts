import { spawn } from "node:child_process";
import { once } from "node:events";
import { settingsOf } from "../files/input.ts";
import { interruptible } from "../terminal/exit.ts";
import { reportError, tell, warn } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";
import { print } from "../terminal/output.ts";
import { Offer } from "./offer.ts";
import { findPage } from "./page.ts";
import { gatherPlugins } from "./plugins.ts";
import { startServer } from "./server.ts";

interface ViewFlags extends OpenFlags {
  port?: number;
  open: boolean;
}

/** Serves the viewer, and the file if there is one, until the user ends it. */
export async function view(name: string | undefined, flags: ViewFlags): Promise<void> {
  const offer = name === undefined ? undefined : await Offer.open(name, settingsOf(flags));
  try {
    const plugins = await gatherPlugins(settingsOf(flags));
    for (const refusal of flags.quiet ? [] : (plugins?.refusals ?? [])) warn(refusal);
    const server = await startServer({
      page: findPage(),
      offer,
      plugins,
      port: flags.port,
      onError: reportError,
    });
    await interruptible(async (signal) => {
      const ended = once(signal, "abort");
      await print(server.url);
      if (!flags.quiet) tell("The viewer is at that address. Press Ctrl-C to stop it.");
      if (flags.open) openBrowser(server.url);
      await ended;
    }).finally(server.close);
  } finally {
    await offer?.close();
  }
}

/** No shell is involved, since the URL holds the file's name. */
function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [command, ...args] = openers[process.platform] ?? ["xdg-open"];
  spawn(command, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => warn(`cannot start a browser with ${command}; open the address yourself`))
    .unref();
}
