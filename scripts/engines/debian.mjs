// Browsers from another release of Debian. Each lives in a small root file system, which bubblewrap enters.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './catalog.mjs';
import { quote, requireTool, run, Unavailable } from './shell.mjs';

const DPKG_SETTINGS = 'force-unsafe-io\npath-exclude /usr/share/doc/*\npath-exclude /usr/share/locale/*\n';

/** The mirror that this machine's apt uses for the archive with this label. */
function mirror(label) {
  const [uri] = run('apt-get', 'indextargets', '--format', '$(REPO_URI)', `Label: ${label}`).split('\n');
  if (!uri) throw new Unavailable(`needs "${label}" among apt's sources: add it, and run "apt-get update"`);
  return uri;
}

function aptInstall(root, packages) {
  const network = ['/etc/resolv.conf', '/etc/hosts'].flatMap(file => ['--ro-bind', file, file]);
  const enter = ['--bind', root, '/', '--dev', '/dev', '--proc', '/proc', ...network];
  const apt = [...enter, 'env', 'DEBIAN_FRONTEND=noninteractive', 'LC_ALL=C', 'apt-get', '-o', 'Acquire::Retries=3'];
  run('bwrap', ...apt, 'update');
  run('bwrap', ...apt, 'install', '--yes', '--no-install-recommends', ...packages);
  run('bwrap', ...apt, 'clean');
}

function ensureRoot({ suite, packages, security }) {
  const root = join(CACHE, security ? `${suite}-security` : suite);
  if (existsSync(root)) return root;
  requireTool('debootstrap', 'apt-get install debootstrap');
  if (process.getuid() !== 0) throw new Unavailable(`needs root for debootstrap: sudo MILLRACE_ENGINES=${CACHE} ...`);
  const partial = `${root}.partial`;
  rmSync(partial, { recursive: true, force: true });
  if (security) {
    // dpkg replaces files and never rewrites them, so the two roots can share all that has no update.
    run('cp', '--archive', '--link', ensureRoot({ suite, packages }), partial);
    const source = `deb ${mirror('Debian-Security')} ${suite}-security main\n`;
    writeFileSync(join(partial, 'etc/apt/sources.list.d/security.list'), source);
  } else {
    mkdirSync(join(partial, 'etc/dpkg/dpkg.cfg.d'), { recursive: true });
    writeFileSync(join(partial, 'etc/dpkg/dpkg.cfg.d/small'), DPKG_SETTINGS);
    // In namespaces of its own, so that an interrupted run leaves nothing mounted in the cache.
    run('unshare', '--mount', 'debootstrap', '--variant=minbase', suite, partial, mirror('Debian'));
  }
  aptInstall(partial, packages);
  renameSync(partial, root);
  return root;
}

/** The browser sees its own root, the profile that HOME names, and the X server's socket. */
function enter(root) {
  return [
    `bwrap --die-with-parent --ro-bind ${quote(root)} / --dev /dev --proc /proc --ro-bind /sys /sys --tmpfs /tmp`,
    '--ro-bind-try /tmp/.X11-unix /tmp/.X11-unix --tmpfs /home --bind "$HOME" /home/profile --chdir /home/profile',
    ...['HOME', 'TMPDIR', 'XDG_CACHE_HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'XDG_RUNTIME_DIR'].map(
      variable => `--setenv ${variable} /home/profile`,
    ),
  ].join(' \\\n  ');
}

/** Takes Chromium's command line: --version, or flags and then a URL. */
function qtLauncher(root, qt, folder) {
  const page = join(folder, 'browser.qml');
  writeFileSync(page, readFileSync(new URL('browser.qml', import.meta.url)));
  const qml = `/usr/lib/qt${qt}/bin/qml`;
  // Qt takes Chromium's flags from one variable, which it splits at spaces.
  return `for argument; do
  case $argument in
    --version) target=version ;;
    --headless | --user-data-dir=* | --*' '*) ;;
    --*) flags="$flags $argument" ;;
    *) target=$argument ;;
  esac
done
export QTWEBENGINE_CHROMIUM_FLAGS="$flags" QTWEBENGINE_DISABLE_SANDBOX=1
export QT_QPA_PLATFORM=offscreen QT_QUICK_BACKEND=software LC_ALL=C.UTF-8
[ "$target" = version ] && export QT_LOGGING_RULES='*.warning=false;*.info=false'
exec ${enter(root)} \\\n  --ro-bind ${quote(page)} /home/browser.qml ${qml} /home/browser.qml -- "$target"`;
}

/** Gives the shell commands that start the browser. */
export function installFromDebian({ debian, qt }, folder) {
  requireTool('bwrap', 'apt-get install bubblewrap');
  const root = ensureRoot(debian);
  if (qt) return qtLauncher(root, qt, folder);
  return `exec ${enter(root)} \\\n  /usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser "$@"`;
}
