import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Left to itself, Firefox calls on its maker's servers. What these do not switch off goes to the suite's own. */
const preferences = (port) => ({
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": port,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": port,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
  "network.dns.disablePrefetch": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.aboutwelcome.enabled": false,
});

/** Shows a page of a loopback server in the Firefox that ASDF_TS_FIREFOX names, until `done` settles. */
export async function inFirefox(url, done) {
  const profile = mkdtempSync(join(tmpdir(), "asdf-ts-firefox-"));
  const lines = Object.entries(preferences(Number(new URL(url).port))).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const args = ["--headless", "--no-remote", "--profile", profile, url];
  const env = { ...process.env, HOME: profile };
  const firefox = spawn(process.env.ASDF_TS_FIREFOX ?? "firefox-esr", args, { stdio: "ignore", env });
  const exit = once(firefox, "exit");
  try {
    return await Promise.race([done, exit.then(() => Promise.reject(new Error("Firefox has quit")))]);
  } finally {
    firefox.kill();
    await exit.catch(() => {});
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
