// The fallback runtime has no default app, so this gives it one: `electron [-r FILE]… APP`.
const { existsSync } = require('node:fs')
const path = require('node:path')
const { app } = require('electron')

const parameters = process.argv.slice(1)
const followsRequire = (index) => ['-r', '--require'].includes(parameters[index - 1])
const given = parameters.find((parameter, index) => !parameter.startsWith('-') && !followsRequire(index))
if (given === undefined) app.exit(2)

const target = path.resolve(given)
const manifest = path.join(target, 'package.json')
process.defaultApp = true
app.setAppPath(existsSync(manifest) ? target : path.dirname(target))
if (existsSync(manifest)) {
  const { productName, version } = require(manifest)
  app.setName(productName)
  app.setVersion(version)
}

for (const preload of parameters.filter((_, index) => followsRequire(index))) require(path.resolve(preload))
require(target)
