import {execFileSync, spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {sendText, serve} from './server.mjs';

const FIREFOX = '/usr/bin/firefox-esr';

/** Firefox brings no software GL: it takes Mesa's, and finds that only through an X display. */
const PACKAGES = ['firefox-esr', 'xvfb', 'libegl1', 'libgl1', 'libgl1-mesa-dri', 'libgles2'];

const SOFTWARE_GL = {'webgl.force-enabled': true};

/** Its background services are off, and it looks up no name. */
const QUIET = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.search.update': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.max_script_run_time': 0,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.http.http3.enable': false,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': ''
};

/** Whatever is not for loopback goes to this port, with no way round it. */
function proxyPreferences(port) {
  return {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false
  };
}

function isInstalled(name) {
  try {
    const status = execFileSync('dpkg-query', ['--show', '--showformat=${Status}', name], {
      stdio: 'pipe'
    });
    return String(status).endsWith(' installed');
  } catch {
    return false;
  }
}

/** Installs Debian's Firefox where it can. Returns why there is none, or undefined if all is there. */
export function ensureFirefox() {
  if (!existsSync('/etc/debian_version')) return "it takes Debian's firefox-esr and Mesa";
  const missing = PACKAGES.filter((name) => !isInstalled(name));
  if (missing.length === 0) return undefined;
  if (process.getuid() !== 0) return `run "apt-get install ${missing.join(' ')}" first`;
  console.log(`Installing ${missing.join(', ')}.`);
  const options = {stdio: 'inherit', env: {...process.env, DEBIAN_FRONTEND: 'noninteractive'}};
  execFileSync('apt-get', ['update'], options);
  execFileSync('apt-get', ['install', '--yes', '--no-install-recommends', ...missing], options);
  return undefined;
}

/** Starts an X server with no screen, on a display number that is free. */
async function startDisplay() {
  const options = ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '800x600x24'];
  const server = spawn('Xvfb', options, {stdio: ['ignore', 'pipe', 'ignore']});
  const [number] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  if (!Buffer.isBuffer(number)) throw new Error('Xvfb did not start. Run it to see why.');
  return {name: `:${String(number).trim()}`, close: () => server.kill()};
}

/**
 * Opens a page on loopback in a Firefox with a new profile. Playwright cannot drive
 * Debian's build, so the page has to post what it finds. `exited` gives the browser's output.
 */
export async function openInFirefox(url) {
  const display = await startDisplay();
  const proxy = await serve([(_, response) => sendText(response, 403, 'Only loopback is served.')]);
  const profile = mkdtempSync(join(tmpdir(), 'farplane-firefox-'));
  const port = Number(new URL(proxy.url).port);
  const lines = Object.entries({...SOFTWARE_GL, ...QUIET, ...proxyPreferences(port)}).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`
  );
  writeFileSync(join(profile, 'user.js'), lines.join(''));

  const firefox = spawn(FIREFOX, ['--no-remote', '--profile', profile, url], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: {
      PATH: process.env.PATH,
      HOME: profile,
      DISPLAY: display.name,
      LIBGL_ALWAYS_SOFTWARE: '1',
      MOZ_CRASHREPORTER_DISABLE: '1',
      // With this it stops rather than connect to another machine.
      MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1',
      MOZ_REMOTE_SETTINGS_DEVTOOLS: '1'
    }
  });
  // A spec that times out never gets to close it.
  process.once('exit', () => (firefox.kill(), display.close()));
  let output = '';
  firefox.stderr.on('data', (text) => (output += text));
  const exited = once(firefox, 'exit').then(() => output);
  return {
    exited,
    async close() {
      firefox.kill();
      await exited;
      display.close();
      proxy.close();
      rmSync(profile, {recursive: true, force: true, maxRetries: 5});
    }
  };
}
