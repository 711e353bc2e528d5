import { defineConfig } from '@playwright/test'
import tests from '../../playwright.config'

export default defineConfig({
  ...tests,
  testDir: '.',
  testIgnore: [],
  projects: undefined,
  outputDir: '../../test-results/screenshot-runs',
})
