// Loaded ahead of an app. Prints the time of the first frame after the page's text has matched LAUNCH_READY.
const { app } = require('electron')

app.on('browser-window-created', (_, { webContents }) => {
  const waiting = `new Promise((resolve) => {
    const look = () => document.body.textContent.includes(${JSON.stringify(process.env.LAUNCH_READY)})
      ? requestAnimationFrame(() => resolve(Date.now()))
      : setTimeout(look, 5)
    look()
  })`
  webContents.once('dom-ready', () => {
    void webContents.executeJavaScript(waiting).then((time) => {
      console.log(`ready ${time}`)
      app.quit()
    })
  })
})
