import fc from "fast-check";

// SEED=7 RUNS=20 npm test explores other cases, and twenty times as many.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_170_518) });

// Node would read these at the start of every command that a test runs, and no test uses the network.
delete process.env.NODE_EXTRA_CA_CERTS;
