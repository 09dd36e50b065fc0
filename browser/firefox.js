// Starts the system's own Firefox, which Playwright drives over WebDriver BiDi, with no traffic but the journey's.

import { createServer } from "node:net";
import playwright from "playwright-core";
import { listen } from "./rig.js";

/** Each of these would have Firefox call home. */
const QUIET = {
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "browser.topsites.contile.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
};

export async function launchFirefox() {
  // Whatever a later Firefox thinks of goes to this proxy, which hangs up. Loopback addresses bypass a proxy.
  const deadEnd = createServer((socket) => socket.destroy()).unref();
  const port = await listen(deadEnd);
  const proxy = {
    "network.proxy.type": 1,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
  };
  // Playwright's `firefox` needs a patched build. This driver, which the pinned version has, takes a stock one.
  const driver = /** @type {import("playwright-core").BrowserType} */ (Reflect.get(playwright, "_bidiFirefox"));
  return driver.launch({
    executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
    firefoxUserPrefs: { ...QUIET, ...proxy },
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  });
}
