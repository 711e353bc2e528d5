import fc from 'fast-check'

// A fixed seed makes a failure repeatable. FUZZ_SEED and FUZZ_RUNS search further.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
})
