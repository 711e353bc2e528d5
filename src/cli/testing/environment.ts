const INHERITED =
  /^(PATH|HOME|DISPLAY|XAUTHORITY|TMPDIR|TEMP|TMP|LANG|SystemRoot|ELECTRON_OVERRIDE_DIST_PATH)$/i

/** An environment with none of the developer's credentials, keychain or AWS files in reach. */
export function isolatedEnv(home, extra = {}) {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    SEALBENCH_HOME: home,
    // A test that wants a keychain starts its own, and passes that bus.
    ...(!extra.DBUS_SESSION_BUS_ADDRESS && {
      SEALBENCH_KEYCHAIN: 'off',
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    }),
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: `${home}/no-aws-config`,
    AWS_SHARED_CREDENTIALS_FILE: `${home}/no-aws-credentials`,
    ...extra,
  }
}
