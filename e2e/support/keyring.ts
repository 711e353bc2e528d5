import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'

/** A real gnome-keyring on a bus of its own, with its files under `folder`: never the user's. */
export async function startKeyring(folder) {
  const own = { HOME: folder, XDG_DATA_HOME: join(folder, 'data'), XDG_RUNTIME_DIR: join(folder, 'run') }
  mkdirSync(own.XDG_RUNTIME_DIR, { recursive: true, mode: 0o700 })
  const base = {
    PATH: process.env.PATH,
    DISPLAY: process.env.DISPLAY,
    XAUTHORITY: process.env.XAUTHORITY,
    ...own,
  }
  const bus = spawn('dbus-daemon', ['--session', '--nofork', '--print-address'], {
    env: base,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const env = { DBUS_SESSION_BUS_ADDRESS: String((await once(bus.stdout, 'data'))[0]).trim() }
  const send = (destination, path, ...call) =>
    execFileSync('dbus-send', ['--session', '--print-reply', `--dest=${destination}`, path, ...call], {
      env: { ...base, ...env },
      encoding: 'utf8',
    })
  const serving = () =>
    send(
      'org.freedesktop.DBus',
      '/',
      'org.freedesktop.DBus.NameHasOwner',
      'string:org.freedesktop.secrets',
    ).includes('true')

  let daemon
  const unlock = async () => {
    if (daemon?.kill('SIGKILL')) await expect.poll(serving).toBe(false)
    daemon = spawn('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], {
      env: { ...base, ...env },
      stdio: ['pipe', 'ignore', 'ignore'],
    })
    daemon.stdin.end('throwaway')
    await expect.poll(serving).toBe(true)
  }
  await unlock()

  return {
    env,
    unlock,
    lock: () =>
      send(
        'org.freedesktop.secrets',
        '/org/freedesktop/secrets',
        'org.freedesktop.Secret.Service.Lock',
        'array:objpath:/org/freedesktop/secrets/collection/login',
      ),
    /** What the keyring holds for Sealbench, read by another process. */
    entries() {
      const script =
        "require('@github/keytar').findCredentials('Sealbench').then((all) => console.log(JSON.stringify(all)))"
      return JSON.parse(
        execFileSync(process.execPath, ['-e', script], { env: { ...base, ...env }, encoding: 'utf8' }),
      )
    },
    stop() {
      daemon.kill('SIGKILL')
      // The whole group, so that a prompt that the bus started goes too.
      process.kill(-Number(bus.pid), 'SIGKILL')
    },
  }
}
