export default {
  outputDir: "../../test-results",
  fullyParallel: true,
  // A test often waits, so three keep two cores busy.
  workers: 3,
  timeout: 150_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: { executablePath: process.env.CHROMIUM, args: process.env.CHROMIUM_ARGS?.split(" ") },
  },
};
